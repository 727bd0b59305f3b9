"""``python -m lt_helpers`` is ``lt-labs``."""

from lt_helpers.cli import main

if __name__ == "__main__":
    main()
