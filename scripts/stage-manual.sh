#!/bin/bash
# Copies the manual into a folder, with every file that it links to, each at its place in the source.
# From the top of the source: scripts/stage-manual.sh FOLDER
set -euo pipefail
shopt -s nullglob
staged=$1

targets_in() {
    grep -oE '\]\([^)#]+|(src|href)="[^"#]+' "$1" | sed -E 's/^(\]\(|[a-z]+=")//' | sort -u
}

# unlink_target PAGE TARGET PATH: its links become words that give the path.
unlink_target() {
    local text pattern='(.*)\[([^][]*)\]\('
    text=$(<"$1")
    while [[ $text =~ $pattern"$2"\)(.*) ]]; do
        text="${BASH_REMATCH[1]}${BASH_REMATCH[2]} (\`$3\` in the source)${BASH_REMATCH[3]}"
    done
    printf '%s\n' "${text//"$3 (\`$3\` in the source)"/\`$3\` in the source}" >"$1"
}

stage() {
    local file=$1 target path
    [ ! -e "$staged/$file" ] || return 0
    install -D -m 644 "$file" "$staged/$file"
    [[ $file == *.md ]] || return 0
    while IFS= read -r target; do
        [ -e "$(dirname "$file")/$target" ] || continue
        path=$(realpath -s --relative-to=. "$(dirname "$file")/$target")
        # The published run is ten times the size of all the rest.
        if [[ $path == results/* && -d $path || $path == *.html ]]; then
            unlink_target "$staged/$file" "$target" "$path"
        else
            stage_all "$path"
        fi
    done < <(targets_in "$file")
}

# Each argument is a file or a folder.
stage_all() {
    local each
    while IFS= read -r each; do
        stage "$each"
    done < <(find "$@" -type f ! -name '*.pyc')
}

stage_all README.md CITATION.cff docs/*.md examples
