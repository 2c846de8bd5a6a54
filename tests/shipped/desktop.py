"""A virtual X screen, on which a program is run and watched from outside."""

import subprocess
import time
from contextlib import contextmanager

import numpy as np

_WIDTH, _HEIGHT = 1366, 768
_PATIENCE_SECONDS = 60


class Desktop:
    def __init__(self, display, framebuffer):
        self._variables, self._framebuffer = {"DISPLAY": display}, framebuffer

    @contextmanager
    def running(self, program, variables):
        """Starts the program, and waits for its main window."""
        self._program = subprocess.Popen([program], env=variables | self._variables, cwd="/")
        try:
            self.wait_until(self._window, "the window")
            yield
        finally:
            self._program.kill()
            self._program.wait()

    def press(self, keys):
        self._xdotool("windowfocus", "--sync", self._window(), "key", keys)

    def shows_on_the_left(self, colour):
        picture = self._framebuffer.read_bytes()[-4 * _WIDTH * _HEIGHT :]
        pixels = np.frombuffer(picture, "<u4").reshape(_HEIGHT, _WIDTH) & 0xFFFFFF
        return (pixels[:, : _WIDTH // 2] == int(colour[1:], 16)).any()

    def wait_until(self, condition, what):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not condition():
            assert self._program.poll() is None, f"the program ended before {what}"
            assert time.monotonic() < deadline, f"{what} never came"
            time.sleep(0.2)

    def _window(self):
        found = self._xdotool("search", "--onlyvisible", "--class", "cgt-gui")
        return found.split()[0] if found else None

    def _xdotool(self, *words):
        command = ["xdotool", *words]
        return subprocess.run(command, env=self._variables, capture_output=True, text=True).stdout


@contextmanager
def virtual_desktop(folder):
    screen = ("-screen", "0", f"{_WIDTH}x{_HEIGHT}x24", "-fbdir", folder)
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", *screen]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Desktop(f":{server.stdout.readline().strip()}", folder / "Xvfb_screen0")
        finally:
            server.terminate()
