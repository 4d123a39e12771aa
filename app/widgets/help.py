"""The in-app help: each measure, the keys, and about the program."""

from importlib.metadata import version

from PyQt6.QtWidgets import QListWidget, QTextBrowser, QWidget

from .bundled import resource
from .commands import key_table
from .parts import Dialog, column, row

TOPICS = (
    "start",
    "findings",
    "hubs",
    "centrality",
    "states",
    "epileptogenicity",
    "interactions",
    "suggestions",
    "keys",
    "about",
)


def page(topic: str) -> str:
    text = resource("help", f"{topic}.md").decode()
    return text.replace("{keys}", key_table()).replace("{version}", version("ictonet"))


class Help(Dialog):
    def __init__(self, topic: str, parent: QWidget) -> None:
        super().__init__("Ictonet help", parent, accept=None)
        pages = [page(name) for name in TOPICS]
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(14)
        self.topics = QListWidget(wordWrap=True, spacing=2)
        self.topics.setFixedWidth(200)
        self.topics.addItems(text.splitlines()[0].lstrip("# ") for text in pages)
        self.topics.currentRowChanged.connect(lambda index: self.text.setMarkdown(pages[index]))
        self.topics.setCurrentRow(TOPICS.index(topic) if topic in TOPICS else 0)
        self.setLayout(column(row(self.topics, self.text), self.buttons, margin=10))
        self.resize(900, 620)
