from idisc.cli import main

main(prog_name="idisc")
