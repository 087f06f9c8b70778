"""Finding the value that a user asks to have explained."""

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.links import unknown_name
from ankerlex.engine.language.nodes import COMPUTED, Node
from ankerlex.engine.language.run import CASE, At
from ankerlex.engine.language.trace import Tracer
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text, listing, shorten


def locate(tracer: Tracer, request: str, case: int) -> tuple[Node, At]:
    """The node and position for `name` or `name@member`.

    With no member named, a value that differs by edge is taken at the edge that governs the check using it.
    """
    graph, run = tracer.graph, tracer.run
    name, *members = (part.strip() for part in request.split("@"))
    if name not in graph.nodes:
        raise refuse(unknown_name(name, graph.pack), field="explain")
    node = graph.nodes[name]
    axes = [axis for axis in graph.axes.values() if axis.dimension in node.type.axes]
    named = {axis.dimension for axis in axes if axis.type.choices}
    at = {CASE: case}
    users = [check for check in graph.checks if name in graph.links.reach[check.name]] if named else []
    for check in sorted(users, key=lambda check: len(graph.links.reach[check.name])):
        if named <= {axis.dimension for axis in check.axes} and check.outcome(run).state[case] == COMPUTED:
            at |= {d: index for d, index in check.position(run, case).items() if d in named}
            break
    places = {word: place for axis in axes for place in axis.spread(run, {}) for word in tracer.member(place).values()}
    for member in members:
        if member not in places:
            text = Text("{name} has no value at “{member}”.", "у {name} нет значения для «{member}».")
            text = text.format(name=name, member=shorten(member))
            raise refuse(text + listing(places) if places else text, field="explain")
        at |= places[member]
    return node, at


def node_named(graph: Graph, name: str, *kinds: type[s.Rule]) -> Node:
    """The node of a name that a user wrote, which must be of one of these kinds."""
    if name not in graph.nodes:
        raise refuse(unknown_name(name, graph.pack), field=shorten(name))
    if not isinstance(graph.rules[name], kinds):
        if kinds == (s.Check,):
            raise refuse(Text("this name is not a check.", "это имя не проверка."), field=name)
        raise refuse(Text("this name is not a value.", "это имя не величина."), field=name)
    return graph.nodes[name]
