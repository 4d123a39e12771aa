from . import compute as compute
from .api import analyze as analyze
from .api import open_recording as open_recording
from .model.errors import IctonetError as IctonetError

__version__: str
