"""Tells hatchling what goes into the wheel. pyproject.toml names this file."""

import re
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any, Dict

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

# hatchling loads this file by its path, without the checkout on Python's.
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
from tools.building.errors import BuildError  # noqa: E402
from tools.packaging import contents  # noqa: E402


class MetadataHook(MetadataHookInterface):
    def update(self, metadata: Dict[str, Any]) -> None:
        metadata.update(version=contents.version(), description=contents.SUMMARY)


class WheelHook(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: Dict[str, Any]) -> None:
        try:
            native_files = contents.native_files(contents.built_binary())
        except BuildError as error:
            sys.exit(f"error: {error}")
        self._staging = tempfile.TemporaryDirectory()
        # The binary is one of the wheel's scripts, so that installers put it on PATH as it is.
        scripts = {"frostlua": native_files.pop("bin/frostlua")}
        build_data.update(
            force_include=self._staged(contents.tracer_files()),
            shared_data=self._staged(native_files),
            shared_scripts=self._staged(scripts),
            pure_python=False,
            tag="py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform()))

    def finalize(self, version: str, build_data: Dict[str, Any], artifact_path: str) -> None:
        self._staging.cleanup()

    def _staged(self, files: contents.Files) -> Dict[str, str]:
        """hatchling takes a map from each file on disk to its name in the wheel."""
        folder = Path(self._staging.name)
        contents.write(files, folder)
        return {str(folder / name): name for name in files}
