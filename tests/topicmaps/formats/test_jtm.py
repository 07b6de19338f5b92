def test_a_detached_name_brings_its_parent(read_text):
    topic_map = read_text('{"version": "1.0", "item_type": "name", "parent": ["ii:#t"], "value": "N"}')
    assert (topic_map.topics[0].id, topic_map.topics[0].names[0].value) == ("t", "N")


def test_faults_have_the_line_of_their_topic_or_association(read_text):
    topic_map = read_text(
        """{"version": "1.1", "item_type": "topicmap", "topics": [
        {"item_identifiers": ["#a"], "names": [{"value": 42}], "colour": "red"},
        {"item_identifiers": ["#b"], "occurrences": [{"value": "untyped"}]}], "associations": [
        {"type": "ii:#a", "roles": [{"type": "ii:#a", "player": "ii:#absent"}]}]}"""
    )
    assert topic_map.topics[0].names[0].value == "42"
    assert [(each.line, each.message.partition(":")[0]) for each in topic_map.warnings] == [
        (2, "Unexpected content"),
        (3, "Missing type"),
        (4, "Reference to an undefined topic"),
    ]


def test_malformed_json_is_refused_with_its_line(refusal):
    problem = refusal('{"version": "1.1",\n"topics": [{} {}]}')
    assert (problem.line, "not well-formed" in problem.message) == (2, True)
