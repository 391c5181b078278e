"""What a process needs to keep a book running: Japan's time, the timers and the transports."""

from lifecycle.letters.pdf import require_pdf
from lifecycle.letters.smtp import SmtpTransport
from lifecycle.letters.transports import FileTransport
from lifecycle.office.clock import JAPAN
from lifecycle.office.running.scheduler import add_jobs

__all__ = ["JAPAN", "FileTransport", "SmtpTransport", "add_jobs", "require_pdf"]
