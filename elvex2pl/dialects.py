"""How each version of Elvex spells a syntax tree, and what it means by it."""

from typing import NamedTuple


class Spelling(NamedTuple):
    """How a version writes what all can say. The defaults are those of 2.28."""

    tagged: bool = False
    """A file opens with its section's tag, and holds one input. There are sort and reverse."""
    classic: bool = False
    """Strings have no escapes, ``u`` is always ``∪``, ``TRUE`` is a value, and ``⇓`` is ``⇓1``."""
    optional: str = "({})"
    choice: str = " . "
    """What stands between the numbers of ``#i.j``."""
    decimal: str = ""
    """What stands before a fraction."""
    marks_spaces: bool = False
    """If ``@withspaces`` is a grammar's only flag for spacing, its other rules have none."""


class Dialect(NamedTuple):
    """One row of switches. The defaults are those of 2.28."""

    name: str
    head: str = "HEAD"
    """The attribute that selects lexicon entries."""
    passes_note_readiness: bool = True
    """A pass runs only the statements that were ready when it began."""
    cursor_moves_right: bool = True
    """After a term comes its right neighbour, instead of the leftmost term that can go on."""
    misuse_fails: bool = False
    """Splitting an empty list, or assigning ``⇑`` twice, fails the rule instead of the input."""
    numbers_rounded: bool = False
    """Whole numbers in texts keep only six digits, like other numbers."""
    bound_variables_test: bool = False
    """In a pattern, a variable that has a value is compared instead of overwritten."""
    guards_compare_repeats: bool = True
    """A variable written twice in a guard needs equal values."""
    any_binds: bool = True
    """A pattern variable that meets ``_`` receives it, instead of staying as it was."""
    any_is_empty: bool = True
    """A nested pattern takes ``_`` for ``[]``, instead of passing and binding nothing."""
    missing_structure_binds: bool = True
    """``⊂`` binds the variables of a nested pattern whose feature is missing."""
    list_end_checked: bool = True
    """A list pattern without a tail rejects a longer list."""
    any_equals_all: bool = False
    """``_ == x`` holds for every x but NIL."""
    words_unify: bool = False
    """A word returns its entry unified with the request."""
    plain_entries_first: bool = False
    """Entries without a head hide the others, instead of being their fallback."""
    wordless_text: bool = True
    """A derivation without a word gives the empty text."""
    blank_text: bool = True
    """A derivation whose words are all empty gives the empty text."""
    words_share_variables: bool = False
    """A word returns its variables filled, and agrees with its siblings on those of the input."""
    tables_before_plain: bool = False
    """A head's entries hide its rows in tables, which hide the entries without a head."""
    patterns_chain: bool = False
    """A pattern row whose lemma has no morpho row continues with the pattern rows of that head."""
    input_fills_forms: bool = False
    """An input's variable, once bound, fills its ``$name`` in the strings of that input."""
    spelling: Spelling = Spelling()


DIALECTS = {
    row.name: row
    for row in (
        Dialect(
            "2.10",
            head="PRED",
            passes_note_readiness=False,
            cursor_moves_right=False,
            misuse_fails=True,
            numbers_rounded=True,
            bound_variables_test=True,
            any_is_empty=False,
            missing_structure_binds=False,
            list_end_checked=False,
            words_unify=True,
            words_share_variables=True,
            plain_entries_first=True,
            wordless_text=False,
            blank_text=False,
            spelling=Spelling(tagged=True, classic=True, optional="[{}]", choice=":"),
        ),
        Dialect(
            "2.17",
            head="PRED",
            passes_note_readiness=False,
            cursor_moves_right=False,
            misuse_fails=True,
            numbers_rounded=True,
            guards_compare_repeats=False,
            any_is_empty=False,
            wordless_text=False,
            blank_text=False,
            words_share_variables=True,
            tables_before_plain=True,
            patterns_chain=True,
            spelling=Spelling(classic=True, optional="[{}]", choice=".", decimal="d"),
        ),
        Dialect(
            "2.26",
            guards_compare_repeats=False,
            any_binds=False,
            any_is_empty=False,
            wordless_text=False,
            words_share_variables=True,
            patterns_chain=True,
            input_fills_forms=True,
            spelling=Spelling(optional="[{}]", choice=".", decimal="d", marks_spaces=True),
        ),
        Dialect(
            "2.27",
            guards_compare_repeats=False,
            any_binds=False,
            any_is_empty=False,
            any_equals_all=True,
            wordless_text=False,
            spelling=Spelling(choice=".", decimal="d"),
        ),
        Dialect("2.28"),
    )
}
