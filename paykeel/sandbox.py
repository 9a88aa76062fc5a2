"""`python -m paykeel.sandbox` runs the provider sandbox, which is in `paykeel.devtools.sandbox`."""

from paykeel.devtools.sandbox.__main__ import main

if __name__ == "__main__":
    main()
