"""``python -m elvex2pl``."""

from elvex2pl.cli import main

if __name__ == "__main__":
    main(prog_name="elvex2pl")
