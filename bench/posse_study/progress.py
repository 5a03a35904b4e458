"""A progress bar on a terminal, and a line for each change elsewhere."""

import sys
import time


class ProgressBar:
    WIDTH = 30

    def __init__(self, total: int, done: int) -> None:
        self.total = total
        self.first = done
        self.shown = -1
        self.began = time.monotonic()
        self.show(done)

    def show(self, done: int) -> None:
        if done == self.shown:
            return
        self.shown = done
        filled = self.WIDTH * done // self.total
        line = f"[{'#' * filled}{'.' * (self.WIDTH - filled)}] {done}/{self.total} runs"
        if self.first < done < self.total:
            left = (time.monotonic() - self.began) / (done - self.first) * (self.total - done)
            line += f", about {int(left) // 60}:{int(left) % 60:02} left"
        if sys.stderr.isatty():
            print(f"\r{line}\033[K", end="\n" if done == self.total else "", file=sys.stderr,
                  flush=True)
        else:
            print(line, file=sys.stderr, flush=True)
