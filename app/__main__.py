"""`python -m app` is the `inkform` command."""

from app.cli.main import main

raise SystemExit(main())
