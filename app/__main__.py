"""`python -m app` is the `inkform` command."""

from app.cli.main import main

if __name__ == "__main__":  # and not in the processes that build several sketches
    raise SystemExit(main())
