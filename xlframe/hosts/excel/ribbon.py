"""The ribbon's tab, made from the list of commands."""

from xml.sax.saxutils import quoteattr

from xlframe.hosts.menu.commands import Command, groups_in

# Excel reads the ribbon only if these two are of one version of Office.
NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"
RELATIONSHIP = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"


def xml() -> str:
    groups = "".join(
        _element("group", "".join(map(_control, commands)), id=f"xlframeGroup{n}", label=title)
        for n, (title, commands) in enumerate(groups_in("excel").items())
    )
    tab = _element("tab", groups, id="xlframeTab", label="xlframe")
    return _element("customUI", f"<ribbon><tabs>{tab}</tabs></ribbon>", xmlns=NAMESPACE)


def _control(command: Command) -> str:
    looks = {"id": f"xlframe_{command.name.replace('.', '_')}", "label": command.label}
    looks["supertip"] = command.tip
    if command.icon:
        looks.update(imageMso=command.icon, size="large")
    if command.choices:
        return _element("menu", "".join(map(_control, command.choices)), **looks)
    return _element("button", "", tag=command.name, onAction="XlframeButton", **looks)


def _element(name: str, content: str, /, **attributes: str) -> str:
    written = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"
