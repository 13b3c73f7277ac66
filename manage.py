#!/usr/bin/env python
from pvproject.cli import main

if __name__ == "__main__":
    main()
