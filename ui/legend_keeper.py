"""Keeps the legends of our rasters true: in files opened later, and when another band is shown."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, QTimer

from ..processing_provider.writing.legends import LABEL, TITLE, has_our_label, label_legend


class LegendKeeper(QObject):
    def __init__(self) -> None:
        super().__init__()
        self._project, self._followed = QgsProject.instance(), set[str]()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._label)
        self._project.layerTreeRoot().addedChildren.connect(self._changed)
        self._project.readProject.connect(self._changed)
        self._project.layerRemoved.connect(self._followed.discard)
        self._project.writeProject.connect(self._leave_out)
        self._changed()

    def remove(self) -> None:
        self._soon.stop()
        self._project.layerTreeRoot().addedChildren.disconnect(self._changed)
        self._project.readProject.disconnect(self._changed)
        self._project.layerRemoved.disconnect(self._followed.discard)
        self._project.writeProject.disconnect(self._leave_out)
        for node in self._ours():
            if node.layerId() in self._followed:
                node.layer().rendererChanged.disconnect(self._changed)
        for node in self._of_bands():
            node.removeCustomProperty(LABEL)

    def _changed(self, *_: object) -> None:
        self._soon.start()

    def _ours(self) -> list[Any]:
        nodes = self._project.layerTreeRoot().findLayers()
        return [each for each in nodes if each.layer() and each.layer().customProperty(TITLE)]

    def _of_bands(self) -> list[Any]:
        return [e for e in self._ours() if e.layer().bandCount() > 1 and has_our_label(e)]

    def _label(self) -> None:
        for node in self._ours():
            label_legend(node)
            if node.layerId() not in self._followed:
                self._followed.add(node.layerId())
                node.layer().rendererChanged.connect(self._changed)

    def _leave_out(self, document: Any) -> None:
        """Without the plugin, a saved label would go on naming a band that is no longer shown."""
        ids, nodes = (
            {e.layerId() for e in self._of_bands()},
            document.elementsByTagName("layer-tree-layer"),
        )
        for node in [nodes.at(number).toElement() for number in range(nodes.count())]:
            options = node.elementsByTagName("Option")
            for option in [options.at(number).toElement() for number in range(options.count())]:
                if node.attribute("id") in ids and option.attribute("name") == LABEL:
                    option.parentNode().removeChild(option)
