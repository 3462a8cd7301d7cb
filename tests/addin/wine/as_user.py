"""Runs under Wine: one cdsxl command, for a user whose profile, registry and open programs the test describes.

It takes JSON on its input, and prints the status, the output and Excel's part of the registry afterwards as JSON.
The keys go under a scratch key that stands for HKEY_CURRENT_USER and HKEY_LOCAL_MACHINE, so that tests share nothing.
"""

import contextlib
import io
import json
import os
import sys
import sysconfig
import types
import uuid
import winreg

import win32con
import win32file
import win32gui

import cdsxl.addin.registry
from cdsxl.cli import main

user = json.load(sys.stdin)
os.environ["APPDATA"] = user["appdata"]
real_root, scratch = winreg.HKEY_CURRENT_USER, rf"Software\cdsxl tests\{uuid.uuid4()}"
winreg.HKEY_CURRENT_USER = winreg.CreateKey(real_root, scratch)
# For cdsxl alone: other packages read the machine's keys too.
cdsxl.addin.registry.winreg = types.SimpleNamespace(**vars(winreg) | {"HKEY_LOCAL_MACHINE": winreg.HKEY_CURRENT_USER})

for path, values in user["registry"].items():
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, path) as key:
        for name, value in values.items():
            kind = {str: winreg.REG_SZ, int: winreg.REG_DWORD, list: winreg.REG_BINARY}[type(value)]
            winreg.SetValueEx(key, name, 0, kind, bytes(value) if isinstance(value, list) else value)
if user.get("excel_is_open"):
    window_class = win32gui.WNDCLASS()
    window_class.lpszClassName, window_class.lpfnWndProc = "XLMAIN", {}
    window = win32gui.CreateWindow(win32gui.RegisterClass(window_class), "Excel", 0, 0, 0, 1, 1, 0, 0, 0, None)
if user.get("platform"):
    sysconfig.get_platform = lambda: user["platform"]
if user.get("held_file"):
    held = win32file.CreateFile(
        user["held_file"], win32con.GENERIC_READ, win32con.FILE_SHARE_READ, None, win32con.OPEN_EXISTING, 0, None
    )

output = io.StringIO()
with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
    status = main([user["command"]])

registry = {}


def take_and_delete(path):
    with winreg.OpenKey(real_root, scratch + path) as key:
        subkeys, count, _ = winreg.QueryInfoKey(key)
        values = [winreg.EnumValue(key, index)[:2] for index in range(count)]
        names = [winreg.EnumKey(key, index) for index in range(subkeys)]
    if values:
        registry[path[1:]] = {name: list(value) if isinstance(value, bytes) else value for name, value in values}
    for name in names:
        take_and_delete(f"{path}\\{name}")
    winreg.DeleteKey(real_root, scratch + path)


take_and_delete("")
print(json.dumps({"status": status, "output": output.getvalue(), "registry": registry}))
