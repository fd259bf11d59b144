#!/bin/sh
# Puts Shelfdesk in this user's application menu, and has it open .shelfdesk files.
# Run it again after moving this folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/shelfdesk.desktop"
    printf 'Exec="%s/shelfdesk" %%f\nIcon=%s/shelfdesk.png\n' "$here" "$here"
} > "$data/applications/shelfdesk.desktop"
cat > "$data/mime/packages/shelfdesk.xml" <<'END'
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shelfdesk">
    <comment>Shelfdesk document</comment>
    <glob pattern="*.shelfdesk"/>
  </mime-type>
</mime-info>
END
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then
    update-desktop-database "$data/applications"
fi
echo "Shelfdesk is in your application menu."
