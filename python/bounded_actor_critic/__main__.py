"""The ``bac`` command."""

import signal
import sys

from . import _core

# A Slurm job runs a copy of the extension module, whatever is installed meanwhile.
LOADER = (
    "import sys, importlib.machinery as m, importlib.util as u; file = sys.argv[1];"
    " core = u.module_from_spec(u.spec_from_loader('_core', m.ExtensionFileLoader('_core', file)));"
    " core.__loader__.exec_module(core); sys.exit(core.main(sys.argv[1:], [], file))"
)


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # Python would hear of Ctrl-C only once the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(sys.argv, [sys.executable, "-I", "-c", LOADER], _core.__file__)


if __name__ == "__main__":
    sys.exit(main())
