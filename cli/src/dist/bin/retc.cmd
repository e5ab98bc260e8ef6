@echo off
rem Runs retc from where it was unpacked.
setlocal
set "RETC_JAVA=java"
if defined JAVA_HOME set "RETC_JAVA=%JAVA_HOME%\bin\java"
"%RETC_JAVA%" -Dsun.misc.unsafe.memory.access=allow %RETC_JAVA_OPTS% -jar "%~dp0..\lib\retc.jar" %*
exit /b %ERRORLEVEL%
