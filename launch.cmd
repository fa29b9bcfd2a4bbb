@echo off
rem Double-click to watch the folder inbox, or drop workbooks on this file. See docs\running.md.
rem No brackets around commands here: a bracket in a file's name would close them.
setlocal DisableDelayedExpansion
chcp 65001 >nul
title reportgen
if not exist "%~dp0run.py" goto packed

rem Each candidate is asked for its version, since "python" may be only the Microsoft Store's placeholder.
set "FOUND="
call :try py -3
call :try python
for %%V in (315 314 313 312 311) do call :try "%LOCALAPPDATA%\Programs\Python\Python%%V\python.exe"
for %%V in (315 314 313 312 311) do call :try "%ProgramFiles%\Python%%V\python.exe"
if not defined FOUND goto absent

%FOUND% "%~dp0run.py" start %*
set "STATUS=%ERRORLEVEL%"
if not "%STATUS%"=="0" pause
exit /b %STATUS%

:try
if defined FOUND exit /b
%* -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>&1
if "%ERRORLEVEL%"=="0" set FOUND=%*
exit /b

:absent
echo Не найден Python 3.11 или новее. Установите 64-разрядный Python с сайта python.org.
echo Права администратора не нужны: снимите в установщике флажок Use admin privileges и нажмите Install Now.
pause
exit /b 2

:packed
echo Рядом нет файла run.py. Распакуйте всю папку программы и запустите launch.cmd из нее.
pause
exit /b 2
