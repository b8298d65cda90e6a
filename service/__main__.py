"""`python -m service` is the `ecfem` command."""

from service.cli import main

if __name__ == "__main__":
    main()
