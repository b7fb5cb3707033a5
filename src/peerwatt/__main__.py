from peerwatt.cli import main

main()
