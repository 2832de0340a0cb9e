"""STEP, through OpenCASCADE. It is the optional extra `cad`, so nothing here is imported until it is asked for."""
