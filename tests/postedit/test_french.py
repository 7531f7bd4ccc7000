import pytest

from elvex2pl.postedit.french import finish
from elvex2pl.postedit.words import Word, split_words


@pytest.mark.parametrize(
    ("raw", "text"),
    [
        ("je ne le aime pas .", "Je ne l'aime pas."),
        ("parce que il ne y en a pas", "Parce qu'il n'y en a pas"),
        ("de le arbre à le jardin", "De l'arbre au jardin"),
        ("à les hommes de les villes", "Aux hommes des villes"),
        ("jusque à le mur", "Jusqu'au mur"),
        ("jusqu'à les murs", "Jusqu'aux murs"),
        ("il parle de des amis", "Il parle d'amis"),
        ("il parle de de le pain", "Il parle de pain"),
        ("il vient de le regarder", "Il vient de le regarder"),
        ("il vient de les scier", "Il vient de les scier"),
        ("il vient de le lui dire", "Il vient de le lui dire"),
        ("il vient de le recevoir", "Il vient de le recevoir"),
        ("le livre de le menuisier", "Le livre du menuisier"),
        ("le pain de le boulanger", "Le pain du boulanger"),
        ("le repas de le soir", "Le repas du soir"),
        ("il écrit à Le Corbusier", "Il écrit à Le Corbusier"),
        ("le mur à lequel il pense", "Le mur auquel il pense"),
        ("le homme et le héros", "L'homme et le héros"),
        ("la héroïne de la honte", "L'héroïne de la honte"),
        ("le onze , le yaourt , de Yves", "Le onze, le yaourt, d'Yves"),
        ("ma amie et ma hache", "Mon amie et ma hache"),
        ("ce homme , ce hibou", "Cet homme, ce hibou"),
        ("ce est ce à quoi il pense", "C'est ce à quoi il pense"),
        ("un beau arbre", "Un bel arbre"),
        ("un vieux homme et de vieux hommes", "Un vieil homme et de vieux hommes"),
        ("il est beau à voir", "Il est beau à voir"),
        ("si il pleut , si elle part", "S'il pleut, si elle part"),
        ("parle -il ? part -elle ?", "Parle-t-il ? Part-elle ?"),
        ("a -t-il faim", "A-t-il faim"),
        ("donne -le à Anne", "Donne-le à Anne"),
        ("l' arbre de Élodie", "L'arbre d'Élodie"),
        ("élodie dit : « oui » .", "Élodie dit : « oui »."),
        ("Le arbre", "L'arbre"),
        ("de le", "De le"),
        ("", ""),
    ],
)
def test_plain_text_is_finished_by_spelling(raw, text):
    assert finish(split_words(raw), capital=True) == text


def test_finished_text_is_left_alone():
    text = "L'homme du Havre a-t-il donné son hache-viande à l'amie de La Ève ?"
    assert finish(split_words(text), capital=True) == text


def test_features_overrule_spelling():
    def after_le(text, h):
        return finish([Word("le", "determiner"), Word(text, "noun", {"h": h})])

    assert after_le("hévéa", "aspirated") == "le hévéa"
    assert after_le("haricot", "mute") == "l'haricot"


def test_categories_overrule_spelling():
    def with_le(category):
        return finish([Word("de", "prep"), Word("le", category), Word("dîner", "x")])

    assert (with_le("det"), with_le("clitic")) == ("du dîner", "de le dîner")


def test_an_ending_belongs_to_its_stem():
    words = [Word("je", "cl"), Word("a", "verb"), Word("i", "ending", glued=True)]
    assert finish(words) == "j'ai"


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("lundi 18 mars", "le lundi 18 mars"),
        ("11 mai", "le 11 mai"),
        ("8 h", "à 8 h"),
        ("mars 2019", "en mars 2019"),
        ("demain", "demain"),
        ("lundi prochain", "lundi prochain"),
    ],
)
def test_a_time_gets_the_word_that_suits_it(say, form, text):
    assert say(f'HEAD:pleuvoir, modS:<[FORM:"{form}", type:time]>') == {f"Il pleut {text}."}


def test_the_filter_edits_each_line(cli):
    result = cli("elvexpostedition_fr", input="je le aime .\n\nde le pain\n")
    assert (result.stdout, result.exit_code) == ("Je l'aime.\n\nDu pain\n", 0)
