appId: org.sensorbench.app
copyright: The Sensorbench contributors
directories:
  output: dist
icon: resources/icons/icon.png
files:
  - out
  - resources/firmware
  - resources/icons/icon.png
  - LICENSE

# Worker threads, serialport's native module and SQLite's WebAssembly are all loaded by their paths,
# which is surest from plain files.
asar: false
# serialport ships Node-API builds for every platform, which suit any Electron.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  # Changing a fuse breaks the signature that Apple silicon insists on.
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, tar.gz]
  category: Science
win:
  target: nsis
mac:
  target: dmg
  category: public.app-category.developer-tools
