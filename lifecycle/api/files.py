"""What goes with files in and out: the kinds of export, an import's report, and CSV that Excel can trust."""

from lifecycle.exchange.exporting import EXPORTS
from lifecycle.exchange.job import ImportReport
from lifecycle.exchange.tables.safe_csv import encode as encode_csv

__all__ = ["EXPORTS", "ImportReport", "encode_csv"]
