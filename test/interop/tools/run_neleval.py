"""Runs neleval's command line, with the two aliases that Python and NumPy have since removed."""
import collections
import collections.abc

import numpy

collections.Sequence = collections.abc.Sequence
numpy.int = int

from neleval.__main__ import main

main()
