from topicmaps.courses.readers.pdf.ligatures import with_ligatures


def test_an_unnamed_glyph_becomes_the_ligature_that_makes_a_word_and_a_hyphen_stays():
    text = "Two \ufffeles con\ufffeict in the con\ufffetext of re\ufffefraction."
    assert with_ligatures(text) == "Two ﬁles conﬂict in the con\ufffetext of re\ufffefraction."
