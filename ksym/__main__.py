"""`python -m ksym` is the `ksym` command."""

import sys

from ksym.cli import main

if __name__ == "__main__":
    sys.exit(main())
