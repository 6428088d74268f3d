"""The markup that a firm's cover template may use."""

TAGS = (
    "div", "p", "span", "b", "strong", "i", "em", "br", "hr", "h1", "h2", "h3", "ul", "li", "img",
    "table", "tbody", "tr", "th", "td",
)  # fmt: skip

# The typesetter recurses for each level, and holds a grid of every row and column that a table spans.
MAXIMUM_NESTING = 64
# Each inline block within another doubles the time of layout.
MAXIMUM_INLINE_BLOCKS = 4
MAXIMUM_SPAN = 100
# Rows and cells of all its tables, a cell counting once for each position that it spans.
MAXIMUM_CELLS = 2_000
