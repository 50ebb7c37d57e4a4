"""The prices as the data worker last read them, and what to tell the user when it looks again."""

from dataclasses import replace

from volcp_tui.errors import InputError
from volcp_tui.prices.files.discovery import version_of
from volcp_tui.prices.files.following import FileFollower
from volcp_tui.prices.lists.holdings import read_holdings
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.series import Dataset
from volcp_tui.replay.market.watched import Watched, index_of_tickers, watched_among
from volcp_tui.settings.files import FILE_NAME, settings_file_beside
from volcp_tui.settings.lists import read_again
from volcp_tui.settings.values import Settings
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import listed
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.workers.messages import FilesChecked, Post


class PriceFiles:
    def __init__(self, launch: Launch, post: Post, progress: Progress) -> None:
        """Read the files for the first time. This raises InputError if they hold no usable prices."""
        self._paths = launch.paths
        self._post = post
        self._progress = progress
        # Without polling there is no second look, so a file is not given time to rest.
        follower = FileFollower() if launch.follow else FileFollower(rest_seconds=0)
        self._loader = Loader(launch.paths, launch.settings, follower, is_cached=launch.is_cached)
        self._settings_version = self._current_settings_version()
        self._has_unused_changes = False
        self._failure = ""
        self._take(self._loader.load(progress), launch.settings)

    def _take(self, dataset: Dataset, settings: Settings) -> None:
        """Nothing is kept unless the prices and the lists are all usable."""
        require_usable(dataset, self._paths)
        index = index_of_tickers(dataset)
        holdings = read_holdings(settings.holdings, index, settings.reading) if settings.holdings else None
        self.watched = watched_among(dataset, settings) if settings.has_watchlist else Watched(frozenset())
        self.holdings = holdings
        self.settings = settings
        """Those of the launch, with the lists as they were last read."""
        self.dataset = dataset

    def look_again(self, is_asked_for: bool) -> None:
        """Take in what has changed. A user who asked is always answered, while polling reports only what is new."""
        dataset_before = self.dataset
        failure_before = self._failure
        self._failure = self._reread()
        remarks = []
        if self._failure and (is_asked_for or self._failure != failure_before):
            remarks.append(self._failure)
        if failure_before and not self._failure:
            remarks.append("The files can be read again")
        if is_asked_for and (unfinished := self._loader.unfinished_files()):
            remarks.append(f"Waiting for a last line end, or for prices, in {listed(unfinished)}")
        if not self._failure and self._take_settings_change():
            remarks.append(f"{FILE_NAME} has changed; restart volcp to apply it")
        if is_asked_for and not remarks and self.dataset is dataset_before:
            remarks.append("Reloaded: no file has changed")
        if remarks:
            self._post(FilesChecked(". ".join(remarks), is_stale=bool(self._failure)))

    def _reread(self) -> str:
        """Update `dataset`, or say why that cannot be done."""
        try:
            self._has_unused_changes |= self._loader.refresh(self._progress)
            if self._has_unused_changes:
                watch, holdings = self.settings.watch, self.settings.holdings
                lists = replace(
                    self.settings, watch=watch and read_again(watch), holdings=holdings and read_again(holdings)
                )
                self._take(self._loader.dataset(), lists)
                self._has_unused_changes = False
        except InputError as error:
            return f"Showing the prices last read. {error}"
        return ""

    def _take_settings_change(self) -> bool:
        """Say whether the settings file has changed since this was last asked."""
        version_before = self._settings_version
        self._settings_version = self._current_settings_version()
        return self._settings_version != version_before

    def _current_settings_version(self) -> object:
        return version_of(settings_file_beside(self._paths[0]))
