from volcp_tui.replay.clusters.continuity import Move, moves, predecessors


def clusters(*groups):
    return {name: number for number, group in enumerate(groups, 1) for name in group}


def test_who_joined_and_who_left():
    found = moves(clusters("abcd", "xy"), clusters("pq", "xyd", "abce"))
    assert found == {1: Move([], [], True), 2: Move(["d"], [], False), 3: Move(["e"], ["d"], False)}


def test_the_larger_part_of_a_split_or_a_merger_carries_on():
    assert predecessors(clusters("abcde"), clusters("ab", "cde")) == {2: 1}
    assert predecessors(clusters("ab", "cde"), clusters("abcde")) == {1: 2}
