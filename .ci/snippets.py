"""Runs or compiles the code blocks of Markdown pages. Usage: snippets.py CLASS_PATH PAGE...

Each page gets an empty folder, and `tapline` must be on the PATH.
  sh    blocks are run in order, in one shell, and must succeed
  yaml  blocks with a `source:` are checked by `tapline run --dry-run`
  java  blocks are compiled, each as the body of a method that has an `env`; one with a `@Test` is a whole class, and
        JUnit runs it
Blocks of any other kind are left alone; terminals.py runs console blocks.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
IMPORT = re.compile(r"^import .*;$", re.MULTILINE)
VARIABLE = re.compile(r"\$\{(\w+)}")
TEST_CLASS = re.compile(r"^(?:public )?class (\w+)", re.MULTILINE)
JUNIT = "org.junit.platform:junit-platform-console-standalone:1.14.4"
IMPORTS = [
    "io.tapline.convolve.*", "io.tapline.design.*", "io.tapline.flink.*", "io.tapline.signal.*",
    "java.time.*", "java.util.*", "java.util.concurrent.TimeUnit",
    "org.apache.flink.streaming.api.datastream.DataStream",
    "org.apache.flink.streaming.api.environment.StreamExecutionEnvironment",
]


def blocks(page, kind):
    """Each block's first line number and code."""
    text = page.read_text()
    return [(text.count("\n", 0, found.start(3)) + 1, textwrap.dedent(found[3]))
            for found in BLOCK.finditer(text) if found[2] == kind]


def check(name, command, folder, environment=None):
    done = subprocess.run(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", timeout=300)
    print(f"ok     {name}" if done.returncode == 0 else f"FAILED {name}\n{done.stdout[-3000:]}", flush=True)
    return done.returncode == 0


def stand_in(variable):
    """A value for a variable that a page leaves to the reader."""
    if "JAAS" in variable:
        return 'org.apache.kafka.common.security.plain.PlainLoginModule required username="u" password="p";'
    return "secret" if re.search("PASSWORD|SECRET", variable) else "localhost:9092"


def run_test_class(name, code, class_path):
    """Compiles the class as it stands, with no added imports, since a reader will copy it."""
    with tempfile.TemporaryDirectory() as folder:
        source = TEST_CLASS.search(code)[1] + ".java"
        Path(folder, source).write_text(code)
        fetch = ["mvn", "--batch-mode", "--quiet", "--non-recursive", "dependency:copy", f"-Dartifact={JUNIT}",
                 f"-DoutputDirectory={folder}/junit"]
        class_path = os.pathsep.join([class_path, "junit/*", "."])
        javac = ["javac", "-encoding", "UTF-8", "-proc:none", "-cp", class_path, source]
        junit = ["java", "-cp", class_path, "org.junit.platform.console.ConsoleLauncher", "execute",
                 "--select-class", Path(source).stem, "--fail-if-no-tests", "--details=summary"]
        # Maven runs in the checkout, whose pom.xml pins the plugin's version.
        return (check(f"{name}: JUnit's launcher", fetch, Path(__file__).parent.parent)
                and check(f"{name}: javac", javac, folder) and check(f"{name}: tests", junit, folder))


def run_page(page, class_path):
    results = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "tapline").symlink_to(shutil.which("tapline"))
        script = "".join(code for _, code in blocks(page, "sh"))
        if script:
            results.append(check(f"{page}: sh", ["bash", "-exc", script], folder))
        for line, job in blocks(page, "yaml"):
            if re.search("^source:", job, re.MULTILINE):
                Path(folder, "job.yaml").write_text(job)
                environment = {name: stand_in(name) for name in VARIABLE.findall(job)} | dict(os.environ)
                command = ["tapline", "run", "job.yaml", "--dry-run"]
                results.append(check(f"{page}:{line}: yaml", command, folder, environment))
    for line, code in blocks(page, "java"):
        if "@Test" in code:
            results.append(run_test_class(f"{page}:{line}", code, class_path))
    return results


def compile_java(pages, class_path):
    with tempfile.TemporaryDirectory() as folder:
        for page in pages:
            for line, code in blocks(page, "java"):
                if "@Test" in code:
                    continue
                name = re.sub(r"\W", "_", f"{page.stem}_line_{line}")
                imports = " ".join([f"import {each};" for each in IMPORTS] + IMPORT.findall(code))
                Path(folder, f"{name}.java").write_text(
                    f"{imports} class {name} {{ void run(StreamExecutionEnvironment env) throws Exception {{ "
                    f"{IMPORT.sub('', code)} }} }}")
        sources = sorted(os.listdir(folder))
        command = ["javac", "-encoding", "UTF-8", "-proc:none", "-cp", class_path, *sources]
        return check(f"{len(sources)} Java blocks", command, folder)


def main(class_path, *names):
    pages = [Path(name) for name in names]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = [result for page in pool.map(partial(run_page, class_path=class_path), pages) for result in page]
    sys.exit(0 if compile_java(pages, class_path) and all(results) else 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
