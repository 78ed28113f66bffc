# Run by `klayout -z -rd path=FILE -r`. Prints the seconds and megabytes from an idle view to a finished picture.
import json
import re
import time

import pya


def peak_megabytes():
    with open("/proc/self/status") as status:
        return int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) / 1024


view = pya.LayoutView()
before, start = peak_megabytes(), time.perf_counter()
view.load_layout(path, 0)
view.add_missing_layers()
view.max_hier()
view.zoom_fit()
view.get_pixels(300, 200)
print(json.dumps({"seconds": time.perf_counter() - start, "megabytes": peak_megabytes() - before}))
