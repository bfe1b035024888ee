"""Each command in tests/cases that the page can run gives the same JSON there as on the command line."""
import glob
import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from browser import ROOT, PageTest

# They choose what is printed, or the exit code, and not what is found.
IGNORED_FLAGS = {"--format", "--direction", "--fail-on", "--only", "--out", "--accept", "--title", "--cover", "--form"}
OUR_COMMAND = re.compile(r"^(?:exits \d+ )?(?:changes|(?:xsdlift )?(diff|review|lint|validate)) ([^|>;&\n$]*)(?:[|>;&]|$)")
HELPERS = ROOT / "tests/support/bin"


def commands_in(case):
    return [text.replace("\n> ", "\n") for text in re.findall(r"^\$ (.*(?:\n> .*)*)", (case / "expected.txt").read_text(), re.M)]


def inputs_of(command):
    """The paths for each of the page's inputs, or None if the page has no way to give the command."""
    found = OUR_COMMAND.match(command)
    if not found or command.startswith("diff "):
        return None
    words, plain, flags = iter(shlex.split(re.sub(r" 2$", "", found[2]))), [], {"--schema": [], "--documents": []}
    for word in words:
        if word in flags or word in IGNORED_FLAGS:
            flags.setdefault(word, []).append(next(words))
        elif word.startswith("-"):
            return None
        else:
            plain.append(word)
    if found[1] == "validate":
        return {"old": flags["--schema"], "documents": plain} if flags["--schema"] else None
    if found[1] == "lint":
        return {"old": plain}
    return {"old": plain[:1], "new": plain[1:], "documents": flags["--documents"]}


def lay_out(inputs, folder, layout):
    """False if an input is no file or folder, but a store or a revision."""
    for side, patterns in inputs.items():
        for pattern in patterns:
            paths = [Path(each) for each in glob.glob(str(folder / pattern))]
            if not paths or (side == "documents" and any(path.suffix in {".zip", ".docx", ".db", ".tar", ".gz"} for path in paths)):
                return False
            for path in paths:
                for file in [path] if path.is_file() else filter(Path.is_file, path.rglob("*")):
                    target = layout / side / (file.name if file == path else file.relative_to(path))
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(file, target)
    return (layout / "old").exists()


def arguments_for(layout, page_json):
    """What tools/page/job.cpp says that the page does."""
    files = {side: sorted(str(path.relative_to(layout)) for path in (layout / side).rglob("*") if path.is_file())
             for side in ["old", "new", "documents"]}
    has_several = len(files["old"]) > 1 or len(files["new"]) > 1
    is_specification = len(files["old"]) == 1 and files["old"][0].endswith(".docx")
    old = "old" if has_several and not is_specification else files["old"][0]
    new = ["new"] if has_several else files["new"]
    if files["new"] or '"changes"' in page_json:
        return ["diff", old, *new] + (["--documents", "documents"] if files["documents"] else [])
    return ["validate", "--schema", old, *files["documents"]] if files["documents"] else ["lint", old]


def without_advice_on_migrations(answer):
    """The page has no migrations, and so none of their checks."""
    return [document | {"warnings": [each for each in document["warnings"] if each["message"].startswith("not checked")]}
            for document in answer["documents"]]


class Cases(PageTest):
    maxDiff = 2000

    def check(self, layout):
        shown = self.run_on(layout)
        arguments = arguments_for(layout, shown)
        ran = self.native(*arguments, "--format", "json", folder=layout)
        if not ran.stdout:
            self.assertEqual((ran.returncode, ran.stderr.splitlines()[-1]), (2, "xsdlift: " + shown))
        elif arguments[0] == "validate":
            self.assertTrue(shown.startswith("{"), shown)
            self.assertEqual(without_advice_on_migrations(json.loads(shown)), without_advice_on_migrations(json.loads(ran.stdout)))
        else:
            self.assertEqual(shown, ran.stdout)

    def test_the_page_answers_as_the_command_does(self):
        checked = 0
        for case in sorted((ROOT / "tests/cases").glob("*/*")):
            commands = commands_in(case)
            if not any(map(inputs_of, commands)):
                continue
            folder = shutil.copytree(case, self.folder / case.parent.name / case.name)
            for number, command in enumerate(commands):
                layout = self.folder / f"{case.parent.name}-{case.name}-{number}"
                if inputs := inputs_of(command):
                    if lay_out(inputs, folder, layout):
                        checked += 1
                        with self.subTest(case=case.name, command=command):
                            self.check(layout)
                elif not re.search(r"\b(xsdlift|changes|exits|ulimit)\b", command):
                    subprocess.run(["bash", "-c", command], cwd=folder, capture_output=True, timeout=60,
                                   env=os.environ | {"PATH": f"{HELPERS}:{os.environ['PATH']}", "HOME": str(folder)})
        print(f"{checked} commands of tests/cases were run in the page.")
        self.assertGreater(checked, 200)
