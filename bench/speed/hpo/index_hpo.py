"""Builds FastHPOCR's index: python3 index_hpo.py HPO_OBO_GZ FOLDER"""

import gzip
import re
import sys
from collections import defaultdict
from pathlib import Path

from FastHPOCR.cr.CRIndexKB import CRIndexKB
from FastHPOCR.IndexHPO import IndexHPO

# FastHPOCR's parser refuses some of the sources that this release cites. It uses none of them.
SOURCES = re.compile(r'^((?:def|synonym): "(?:[^"\\\n]|\\.)*"[^[\n]*)\[.*', re.MULTILINE)


class GroupingIndex(CRIndexKB):
    """Writes the same index in seconds. The original reads all 578,000 tokens for each cluster."""

    def prepareClustersToSerialise(self, baseClusters):
        self.members = defaultdict(list)
        for token, cluster in baseClusters.items():
            self.members[cluster].append(token)
        super().prepareClustersToSerialise(baseClusters)

    def compileClusterList(self, clusterId, baseClusters):
        return list(self.members[clusterId])


packed, folder = sys.argv[1:]
ontology = Path(folder, "hp.obo")
with gzip.open(packed, "rt", encoding="utf-8") as file:
    ontology.write_text(SOURCES.sub(r"\1[]", file.read()), encoding="utf-8")
indexer = IndexHPO(str(ontology), folder)
indexer.crIndexKB = GroupingIndex()
indexer.index()
ontology.unlink()
