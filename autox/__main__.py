from autox.cli.main import main

main()
