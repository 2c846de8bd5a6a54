; A per-user installer, which needs no administrator. windows_packages.py defines the ${VALUES}.
; The lab's data is in another folder, $LOCALAPPDATA\cgt-gui, which nothing here touches.

!ifndef NSIS_WIN32_MAKENSIS
  Target amd64-unicode ; Linux's Wine often lacks 32-bit support, and Windows' NSIS this target
!endif
Unicode true
!include LogicLib.nsh
!include MUI2.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\cgt-gui"
!define SHORTCUT "$SMPROGRAMS\${NAME}.lnk"

Name "${NAME}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\cgt-gui"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
BrandingText "${NAME} ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "See THIRD-PARTY-NOTICES.txt"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs version ${VERSION} for you alone, and needs no administrator.$\n$\nAn earlier version is replaced. Your batches stay as they are."
!define MUI_FINISHPAGE_RUN "$INSTDIR\cgt-gui.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your batches stay in $LOCALAPPDATA\cgt-gui."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets no one write to a program that is running.
!macro GoToIfRunning PROGRAM LABEL
  ${If} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    IfErrors ${LABEL}
    FileClose $0
  ${EndIf}
!macroend

; Removes only what was installed: a lab may have saved files of its own beside the program.
; While either program runs, it removes nothing.
!macro RemoveProgram
  retry:
    !insertmacro GoToIfRunning cgt-gui.exe running
    !insertmacro GoToIfRunning cgt.exe running
    Goto closed
  running:
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${NAME} is open. Close it, then retry.$\n$\nNothing has been changed." /SD IDCANCEL IDRETRY retry
    Abort "${NAME} is open, so nothing was changed."
  closed:
    Delete "$INSTDIR\cgt-gui.exe"
    Delete "$INSTDIR\cgt.exe"
    RMDir /r "$INSTDIR\_internal"
    Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${BUILD}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "${SHORTCUT}" "$INSTDIR\cgt-gui.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\cgt-gui.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
