"""The colour that a project keeps on every page and in every export, and the scale for load."""

from app.model.workspace import Workspace

# Mid tones, so that one set stands out on a white page and on a dark one. Neighbours differ in lightness as
# well as in hue, for readers who confuse red and green.
COLOURS = (
    "#3f7fd0",  # blue
    "#dd7a2b",  # orange
    "#1f9a86",  # teal
    "#cf4a5c",  # red
    "#8d6bd3",  # violet
    "#ad9117",  # gold
    "#2c9fc6",  # cyan
    "#d668ad",  # pink
    "#5e9e3a",  # green
    "#a3694a",  # brown
    "#6f8498",  # slate
    "#a84fa8",  # plum
    # For longer lists: lighter and darker ones, chosen to lie far from all the others in OKLab.
    "#b8b1f0",  # lavender
    "#10db9c",  # mint
    "#aa3a10",  # rust
    "#aabfa3",  # sage
    "#4f4fcd",  # indigo
    "#a3cd1e",  # lime
    "#f79ca3",  # blush
    "#5d6b2c",  # olive
    "#48cdd4",  # turquoise
    "#795679",  # aubergine
    "#f0aa10",  # amber
    "#107279",  # petrol
    "#cd87f7",  # lilac
    "#107910",  # forest
    "#b8879c",  # mauve
    "#486495",  # navy
    "#c69c72",  # sand
    "#aa256b",  # wine
    "#72a3f7",  # sky
    "#879572",  # moss
    "#f7726b",  # coral
    "#7941b8",  # purple
    "#80bf72",  # apple
    "#e99cdb",  # orchid
)

# The pages' sequential scale as it looks on paper: the fill and the ink of each step, from idle to full.
HEAT = (
    ("#ffffff", "#566468"),
    ("#e8f4f1", "#182225"),
    ("#c5e5df", "#182225"),
    ("#92cdc3", "#182225"),
    ("#2b8076", "#ffffff"),
    ("#0d5c55", "#ffffff"),
)


def colour_indexes(workspace: Workspace) -> dict[str, int]:
    """Each project's place in `COLOURS`. It follows the list of proposals, so every plan agrees on it."""
    return {project.id: place % len(COLOURS) for place, project in enumerate(workspace.projects)}


def colour_index(workspace: Workspace, project_id: str) -> int:
    return list(workspace.project_by_id).index(project_id) % len(COLOURS)


def tint(colour: str, strength: float) -> str:
    """A colour thinned with white."""
    channels = bytes.fromhex(colour[1:])
    return "#" + bytes(round(255 - strength * (255 - channel)) for channel in channels).hex()
