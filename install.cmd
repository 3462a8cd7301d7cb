@echo off
rem Installs or upgrades cdsxl for this user, in an environment of its own, and adds it to Excel.
setlocal
set "CDSXL_ENV=%LOCALAPPDATA%\cdsxl-python"
set "CDSXL_PYTHON=%CDSXL_ENV%\Scripts\python.exe"
set "STATUS=1"
pushd "%~dp0"
if not exist pyproject.toml goto not_unzipped

set "FOUND="
"%CDSXL_PYTHON%" -I -m pip --version >nul 2>nul
if "%ERRORLEVEL%"=="0" call :consider "%CDSXL_PYTHON%"
if defined FOUND goto install

call :consider py -3
call :consider python
for /d %%D in ("%LOCALAPPDATA%\Programs\Python\Python3*") do call :consider "%%~D\python.exe"
if not defined FOUND goto no_python
echo Making an environment in "%CDSXL_ENV%"
call %FOUND% -I -m venv --clear "%CDSXL_ENV%"
if errorlevel 1 goto no_environment

:install
rem While Excel runs it holds files that pip must replace.
"%CDSXL_PYTHON%" -I -c "import ctypes, sys; sys.exit(bool(ctypes.windll.user32.FindWindowW('XLMAIN', None)))"
if errorlevel 1 goto excel_is_open
echo Installing cdsxl and the packages it needs. The first time takes a few minutes.
"%CDSXL_PYTHON%" -I -m pip install --quiet --disable-pip-version-check --prefer-binary --upgrade .
if errorlevel 1 goto no_packages
"%CDSXL_PYTHON%" -I -m cdsxl install
set "STATUS=%ERRORLEVEL%"
goto finish

:consider
rem SciPy needs 64 bits, xlwings has no DLL for ARM64, and Excel cannot see the files of the Microsoft Store's Python.
if defined FOUND exit /b
call %* -I -c "import sys, sysconfig; assert sys.version_info >= (3, 11) and sysconfig.get_platform() == 'win-amd64' and 'windowsapps' not in sys.base_prefix.lower()" >nul 2>nul
if "%ERRORLEVEL%"=="0" set FOUND=%*
exit /b

:not_unzipped
echo This file needs the rest of its folder. Right-click the ZIP file, choose Extract All, and run it from there.
goto finish

:no_python
echo cdsxl needs 64-bit Python 3.11 or later, not from the Microsoft Store, and found none.
echo Install it from https://www.python.org/downloads/windows/ and run this again. It needs no administrator rights.
echo On an ARM computer too, choose the 64-bit installer and not the ARM64 one.
echo If you use Anaconda, run this from an Anaconda Prompt.
goto finish

:no_environment
echo Python could not make the environment. Close Excel, delete "%CDSXL_ENV%" and run this again.
goto finish

:excel_is_open
echo Excel is open. Close every Excel window and run this again. If you see none, end EXCEL.EXE in Task Manager.
goto finish

:no_packages
echo pip failed, for the reason above. If it could not reach the packages, ask IT for your firm's
echo pip settings, PIP_INDEX_URL or HTTPS_PROXY, and run this again.

:finish
popd
rem After a double click, the window would close before it could be read.
pause
exit /b %STATUS%
