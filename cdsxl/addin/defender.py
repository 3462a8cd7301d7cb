"""Microsoft Defender's attack surface reduction rules that stop the add-in. They act on Excel, so doctor's own
trial call passes regardless, and only the policy shows them. Windows only.
"""

import ntpath
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase

from cdsxl.addin.registry import machine_values

_GROUP_POLICY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_LOCAL = r"SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"  # each list is one value: a=1|b=2
_BLOCK, _WARN = "1", "6"  # Warn blocks too, until the user lifts it for a day


@dataclass(frozen=True)
class Rule:
    guid: str
    title: str


CHILD_PROCESSES = Rule(
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "Block all Office applications from creating child processes"
)
WIN32_CALLS = Rule("92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b", "Block Win32 API calls from Office macros")


def blocks(rule: Rule, path: str) -> bool:
    """Whether the rule is on, with no exclusion that this user can see for the file."""
    modes = _listed(_LOCAL, "Rules") | _intune("ASRRules") | _listed(_GROUP_POLICY, "Rules")  # the last prevails
    return modes.get(rule.guid) in (_BLOCK, _WARN) and not any(_covers(each, path) for each in _exclusions(rule))


def _exclusions(rule: Rule) -> list[str]:
    paths = [*_intune("ASROnlyExclusions")]
    for_rule = [_intune("ASROnlyPerRuleExclusions").get(rule.guid, "")]
    for key in (_LOCAL, _GROUP_POLICY):
        paths += _listed(key, "ASROnlyExclusions")
        for_rule.append(_listed(key, "ASROnlyPerRuleExclusions").get(rule.guid, ""))
    return [path for path in [*paths, *re.split("[>|]", ">".join(for_rule))] if path]


def _covers(exclusion: str, path: str) -> bool:
    """Whether an exclusion covers a file. It is a file or a folder, in which * stands for a name or part of one."""
    wanted, found = ntpath.expandvars(exclusion).lower().rstrip("\\").split("\\"), path.lower().split("\\")
    return len(wanted) <= len(found) and all(map(fnmatchcase, found, wanted))


def _listed(key: str, name: str) -> dict[str, str]:
    values = machine_values(rf"{key}\{name}")
    return {_plain(label): _plain(value) for label, value in values.items()}


def _intune(name: str) -> dict[str, str]:
    entries = (entry.partition("=") for entry in str(machine_values(_INTUNE).get(name, "")).split("|"))
    return {_plain(label): _plain(value) for label, _, value in entries}


def _plain(value: object) -> str:
    return str(value).strip(' "{}').lower()
