from xlframe.cli import main

main()
