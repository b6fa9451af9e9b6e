"""Results as JUnit XML, which CI systems show."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from autox.scenario.runner import Result

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def junit_xml(results: Sequence[Result]) -> str:
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="autox scenario",
        tests=str(len(results)),
        failures=str(sum(result.failure is not None for result in results)),
        errors="0",
        skipped="0",
        time=f"{sum(result.seconds for result in results):.3f}",
    )
    for result in results:
        path = result.scenario.path
        case = ElementTree.SubElement(
            suite,
            "testcase",
            classname=path.stem,
            name=result.scenario.title,
            file=str(path),
            time=f"{result.seconds:.3f}",
        )
        if result.failure is not None:
            case.set("line", str(result.failure.line))
            failure = ElementTree.SubElement(case, "failure", message=result.failure.summary)
            failure.text = "\n".join(result.complaint())
            ElementTree.SubElement(case, "system-out").text = "\n".join(result.transcript)
            ElementTree.SubElement(case, "system-err").text = result.log
    ElementTree.indent(root)
    text = _NOT_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'
