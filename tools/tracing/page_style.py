"""The page's style sheet, kept in a module so that the package has no data files."""

STYLE = """
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5d6878; --paper: #fff;
  --panel: #f4f6f9; --rule: #d9dee6; --heat: #e59400; --link: #1558b0;
  --good: #0a6136; --good-back: #d9f3e3; --bad: #a3211a; --bad-back: #fde1de; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #dfe5ee; --faint: #98a3b3; --paper: #14181f; --panel: #1d232d; --rule: #323b49;
    --link: #82b4ff; --good: #8fe3b2; --good-back: #143724; --bad: #ffaaa3;
    --bad-back: #48201d; } }
* { box-sizing: border-box; }
body { margin: 0; padding: 1rem 1.5rem; font: 14px/1.5 system-ui, sans-serif; color: var(--ink);
  background: var(--paper); overflow-wrap: anywhere; }
h1 { font-size: 1.3rem; margin: 0; }
h2 { font-size: 1rem; margin: 1rem 0 .4rem; }
h3 { font-size: inherit; margin: .5rem 0 0; }
p, ul, ol { margin: .2rem 0; }
ul, ol { padding-left: 1.1rem; }
.opening { margin: .6rem 0; padding: .4rem .8rem; border-radius: 6px; background: var(--panel); }
a { color: var(--link); }
code, pre, .number, .share, .load { font: 13px/1.6 ui-monospace, "DejaVu Sans Mono", monospace; }
pre { margin: 0; white-space: pre-wrap; }
main { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 26rem); gap: 1.5rem; }
@media (max-width: 60rem) { main { grid-template-columns: minmax(0, 1fr); } }
.faint, .number { color: var(--faint); }
.listing { border: 1px solid var(--rule); border-radius: 6px; padding: .3rem 0; }
.row { display: grid; grid-template-columns: 3.5rem 2.8rem minmax(0, 1fr) auto; gap: .6rem;
  padding-right: .6rem; border-left: 3px solid transparent;
  background: rgb(255 150 0 / calc(var(--share) * .4)); }
.row code { white-space: pre-wrap; tab-size: 4; margin-right: .6rem; }
.number, .share { text-align: right; user-select: none; }
summary { cursor: pointer; }
summary.row { border-left-color: var(--heat); }
summary.row:hover, :target > summary, .row:target {
  outline: 1px solid var(--heat); outline-offset: -1px; }
summary .number::before { content: "\\25b8  "; }
[open] > summary .number::before { content: "\\25be  "; }
.load { font-size: 12px; padding: 0 .35rem; margin-right: .25rem; border-radius: 4px;
  display: inline-block; line-height: 1.4; }
.folded { color: var(--good); background: var(--good-back); }
.unfolded { color: var(--bad); background: var(--bad-back); }
.folded::before { content: "\\2713  "; }
.unfolded::before { content: "\\2717  "; }
.inside { padding: .4rem .8rem .6rem 4.5rem; background: var(--panel); }
.trace, .residual { border: 1px solid var(--rule); border-radius: 6px;
  padding: .1rem .8rem .5rem; margin-bottom: .6rem; }
.trace:target, .residual:target, li:target { outline: 2px solid var(--heat); }
.unused { border-style: dashed; color: var(--faint); }
"""
