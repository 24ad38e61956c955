"""slang's command line, which PyPI's pyslang has only as a library."""

import shlex
import sys

from pyslang.driver import CommandLineOptions, Driver

driver = Driver()
driver.addStandardArgs()
sys.exit(
    not driver.parseCommandLine(shlex.join(sys.argv), CommandLineOptions())
    or not driver.processOptions()
    or not driver.parseAllSources()
    or not driver.runFullCompilation(quiet=True)
)
