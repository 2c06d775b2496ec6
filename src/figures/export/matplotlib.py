"""Made by PinT Lab. Run it to draw the figure into a PDF beside this file, or into the file that you name."""
import sys
from math import nan
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

MARKERS = {"circle": "o", "square": "s", "diamond": "D", "triangle-up": "^", "triangle-down": "v", "cross": "P", "x": "X"}
ALIGN = {"start": "left", "middle": "center", "end": "right"}


def colour(paint):
    return to_rgba(paint["colour"], paint.get("opacity", 1)) if paint else "none"


def pen(trace):
    line, mark = trace.get("line"), trace.get("mark")
    style = {"linestyle": "none"}
    if line:
        dashes = (0, line["dash"]) if "dash" in line else "-"
        style.update(color=colour(line), linewidth=line["width"], linestyle=dashes)
    if mark:
        edge = mark.get("stroke")
        style.update(marker=MARKERS[mark["shape"]], markersize=mark["size"], markerfacecolor=colour(mark.get("fill")),
                     markeredgecolor=colour(edge), markeredgewidth=edge["width"] if edge else 0)
    return style


def set_scale(ax, name, scale):
    axis = getattr(ax, name + "axis")
    if scale["log"]:
        ax.set(**{name + "scale": "log"})
    axis.set_ticks(scale["ticks"])
    axis.set_ticklabels(scale["tickLabels"])
    axis.set_minor_locator(NullLocator())
    ax.set(**{name + "lim": scale["limits"], name + "label": scale["label"]})


def draw_axes(figure, panel, place):
    grid, colours = panel.get("grid"), panel.get("colours")
    is_surface = bool(grid) and grid["style"] == "surface"
    ax = figure.add_axes(place(panel["box"]), projection="3d" if is_surface else None)
    if colours:
        shading = {"cmap": LinearSegmentedColormap.from_list("map", colours["map"]),
                   "norm": (LogNorm if colours["log"] else Normalize)(*colours["limits"])}
    if is_surface:
        ax.plot_surface(*np.meshgrid(grid["x"], grid["y"]), np.array(grid["values"]), linewidth=0.1,
                        edgecolor=(0, 0, 0, 0.25), **shading)
        if "pin" in panel:
            pin = panel["pin"]
            ax.plot([pin["x"]], [pin["y"]], [pin["z"]], "o", color="darkorange", mec="white", ms=5, zorder=10)
            low, high = colours["limits"]
            ax.text(pin["x"], pin["y"], pin["z"] + 0.15 * (high - low), pin["name"], ha="center", zorder=10,
                    bbox={"facecolor": "white", "edgecolor": "darkorange", "linewidth": 0.5, "pad": 1})
        ax.view_init(elev=29, azim=-61)
        ax.set_box_aspect((1, 1, 0.6), zoom=0.85)
        ax.tick_params(pad=-2)
        set_scale(ax, "z", colours)
    elif grid:
        ax.pcolormesh(grid["x"], grid["y"], np.array(grid["values"]), rasterized=True,
                      shading="gouraud" if grid["style"] == "smooth" else "nearest", **shading)
    else:
        ax.grid(color="#ebebe8", linewidth=0.45)
    if colours and not is_surface:
        left, bottom, width, height = panel["box"]
        bar = figure.colorbar(mpl.cm.ScalarMappable(**shading), figure.add_axes(place([left + width + 6, bottom, 6.75, height])))
        set_scale(bar.ax, "y", colours)
    for trace in panel["traces"]:
        if "area" in trace:
            ax.fill(trace["x"], trace["y"], facecolor=colour(trace["area"]), linewidth=0)
        if "line" in trace or "mark" in trace:
            ax.plot(trace["x"], trace["y"], **pen(trace))
    set_scale(ax, "x", panel["x"])
    set_scale(ax, "y", panel["y"])


def draw_legend(figure, legend, place):
    # Matplotlib fills a legend column by column.
    columns = legend["columns"]
    entries = [entry for first in range(columns) for entry in legend["entries"][first::columns]]
    handles = [Patch(facecolor=colour(e["area"])) if "area" in e else Line2D([], [], **pen(e)) for e in entries]
    drawn = figure.legend(handles, ["entry"] * len(entries), loc="center", bbox_to_anchor=place(legend["box"]),
                          ncol=columns, frameon=legend["framed"], fancybox=False, borderpad=0.25, borderaxespad=0,
                          labelspacing=0.25, handlelength=1.7, handletextpad=0.4, columnspacing=0.9)
    drawn.get_frame().set_linewidth(0.4)
    for text, entry in zip(drawn.get_texts(), entries):
        text.set_text(entry["name"])


def draw(data):
    """Lengths in the data are in points, from the lower left corner."""
    mpl.rcParams.update({
        "font.family": "DejaVu " + data["font"].title(), "mathtext.fontset": "dejavu" + data["font"],
        "font.size": data["fontSize"], "text.usetex": False, "pdf.fonttype": 42, "lines.scale_dashes": False,
        "axes.linewidth": 0.5, "axes.labelpad": 2, "axes.axisbelow": True, "savefig.dpi": 384,
        **{f"{name}tick.major.{key}": value for name in "xy" for key, value in [("size", 2.2), ("width", 0.5), ("pad", 1.5)]},
    })
    size = np.array([data["width"], data["height"]])
    figure = Figure(figsize=size / 72)

    def place(box):
        return tuple(np.array(box) / np.tile(size, 2))

    for panel in data["axes"]:
        draw_axes(figure, panel, place)
    for line in data["lines"]:
        figure.add_artist(Line2D(line["x"] / size[0], line["y"] / size[1], **pen(line)))
    for legend in data["legends"]:
        draw_legend(figure, legend, place)
    for text in data["texts"]:
        figure.text(text["x"] / size[0], text["y"] / size[1], text["label"], size=text["size"], color=text["colour"],
                    ha=ALIGN[text["anchor"]])
    return figure


FIGURE = {}

if __name__ == "__main__":
    draw(FIGURE).savefig(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_suffix(".pdf"))
