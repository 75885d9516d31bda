"""What is known of an exhibit before it is made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from javert.exhibits.sources import result_path


@dataclass(frozen=True)
class Exhibit:
    name: str
    title: str
    question: str  # a key of QUESTIONS
    module: str  # where the function named like the exhibit, in lower case, is
    results: Sequence[str]
    note: str  # {level}, {draws}, {spec} and the like come from the first `info` in `results`
    needs: Sequence[str] = ()  # keys of NEEDS
    uses_data: bool = True

    @property
    def label(self) -> str:
        kind, number = self.name.split("_")
        return f"{kind.title()} {number if number.isdigit() else f'{number[0]}.{number[1:]}'}"

    @property
    def is_figure(self) -> bool:
        return self.name.startswith("figure")

    @property
    def reads(self) -> Mapping[str, str]:
        return {name: result_path(name) for name in self.results}

    @property
    def files(self) -> Mapping[str, str]:
        name, caption = self.name, {"caption": f"intermediate/captions/{self.name}.json"}
        if self.is_figure:
            return {
                "pdf": f"figures/{name}.pdf",
                "png": f"figures/{name}.png",
                "tex": f"output/tables/{name}.tex",
                "data": f"output/figure_data/{name}.csv",
                **caption,
            }
        return {"tex": f"output/tables/{name}.tex", "data": f"output/tables/{name}.csv", **caption}

    @property
    def shown_in(self) -> list[str]:
        """The files that a skipped exhibit lacks. Its data and its caption say why."""
        return [path for kind, path in self.files.items() if kind not in ("data", "caption")]
