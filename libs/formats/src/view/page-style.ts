export const PAGE_STYLE = `
:root { color-scheme: dark; --dim: #9aa4b2; --line: #2c3440; --panel: #171c24; --orange: #f0a868;
  --green: #8fce8f; --teal: #4fd6c4; --red: #ff8585; --yellow: #e8d27a; --blue: #86b9f5; --violet: #c9a2f5; }
* { box-sizing: border-box; }
body { max-width: 68rem; margin: 0 auto; padding: 2rem 1rem; background: #0f1319; color: #dfe5ec;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.25rem; }
h2 { margin: 0 0 .3rem; color: var(--dim); font-size: 12px; font-weight: 400; }
a { color: inherit; }
.omitted { padding: .5rem .9rem; border: 1px solid; border-radius: 6px; color: var(--yellow); }
.alarms { max-height: 12rem; margin: 0 0 1.5rem; padding: 0; overflow: auto; font-size: 13px; list-style: none; }
.alarms li { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
pre, .text { margin: 0; max-height: 18rem; overflow: auto; white-space: pre-wrap; }
pre { font: 13px/1.45 ui-monospace, Menlo, Consolas, monospace; }
.answer { margin-bottom: 1.5rem; color: var(--teal); }
.task { margin: .5rem 0 1rem; max-height: 9rem; color: var(--dim); }
dl { display: flex; flex-wrap: wrap; gap: .5rem; margin: 0 0 1.5rem; }
dl div { flex: 1 0 7rem; padding: .5rem .9rem; border-radius: 6px; background: var(--panel); }
dt, .label, .gist, .note { color: var(--dim); font-size: 12px; }
dd { margin: 0; font-size: 1.15rem; font-weight: 600; white-space: nowrap; }
.success { color: var(--teal); } .failed { color: var(--red); } .incomplete { color: var(--yellow); }
details { margin-bottom: .4rem; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); }
summary { padding: .5rem .9rem; cursor: pointer; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
summary > span { margin-left: .7rem; }
.gist { font-family: ui-monospace, Menlo, Consolas, monospace; }
.badge { padding: 0 .45rem; border: 1px solid; border-radius: 1rem; font-size: 12px; }
.event, .assessment { margin: .6rem .9rem .6rem calc(.9rem + var(--depth, 0) * 1.5rem); padding: .1rem .8rem;
  border-left: 3px solid var(--line); }
.label b { letter-spacing: .04em; }
.reasoning { border-color: var(--orange); color: var(--orange); }
.code { border-color: var(--blue); }
.output { border-color: var(--green); color: var(--green); }
.final { border-color: var(--teal); color: var(--teal); }
.error { border-color: var(--red); color: var(--red); }
.sub-llm { border-color: var(--yellow); } .child { border-color: var(--violet); }
.info { color: var(--blue); } .caution { color: var(--yellow); } .warning { color: var(--red); }
.assessment { padding: .5rem .8rem; border: 1px solid; border-left-width: 3px; border-radius: 4px; }
.assessment p, .assessment ul { margin: .25rem 0; color: #dfe5ec; }
.comment { color: var(--dim); } .string { color: var(--orange); } .number { color: var(--green); }
.keyword { color: var(--violet); } .call { color: var(--yellow); }
`;
