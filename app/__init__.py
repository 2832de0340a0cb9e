"""What people use: the document, the command line, the editor and the review viewer."""
