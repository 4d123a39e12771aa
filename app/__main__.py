"""`python -m ictonet`, for where the `ictonet` script is not on the path."""

from .cli.main import main

raise SystemExit(main())
