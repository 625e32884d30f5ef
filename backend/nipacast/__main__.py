from nipacast.cli import main

main()
