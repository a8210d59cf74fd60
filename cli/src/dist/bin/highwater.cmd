@echo off
rem Starts Highwater with the Java in JAVA_HOME, or else on the PATH. JAVA_OPTS goes to the JVM.
setlocal

set "JAVA_EXE=java.exe"
if defined JAVA_HOME set "JAVA_EXE=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%JAVA_EXE%" goto start
if not defined JAVA_HOME where java.exe >nul 2>nul && goto start
echo highwater: cannot find "%JAVA_EXE%"; install Java 17 or later, or point JAVA_HOME at it 1>&2
exit /b 1

:start
"%JAVA_EXE%" -XX:+ExitOnOutOfMemoryError --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0..\lib\*" dev.highwater.cli.Highwater %*
exit /b %ERRORLEVEL%
