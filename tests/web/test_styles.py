from callbacks.registry import PANELS
from dashboard.settings import bundled
from dashboard.web.styles import SCOPES, SHARED, confined

IN = ":where(#overview, #overview *)"


def test_every_stylesheet_is_a_panels_own_or_is_known_to_be_shared():
    others = {path.stem for path in bundled("assets").glob("*.css")} - SHARED - SCOPES.keys()
    assert others <= {panel.name for panel in PANELS}


def test_a_panels_rules_reach_nothing_outside_it():
    styles = """/* .a, b { */
        .band, .dragging :is(.a, .b:not(.c, .d))::after { inset: 0.5px }
        @media (width <= 700.5px) { td.odd { color: red } #x .y, :root { top: 0 } }"""
    assert " ".join(confined("overview", styles).split()) == (
        f".band{IN}, .dragging :is(.a, .b:not(.c, .d)){IN}::after{{ inset: 0.5px }} "
        f"@media (width <= 700.5px) {{ td.odd{IN}{{ color: red }} #x .y, :root {{ top: 0 }} }}"
    )
