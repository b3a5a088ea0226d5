from madiam.cli import main

main()
