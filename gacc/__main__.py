import sys

from gacc.cli import main

sys.exit(main())
