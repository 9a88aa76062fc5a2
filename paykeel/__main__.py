from paykeel.cli.main import main

main()
