//! Models of any size, some in several languages.

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

/// Nodes pass messages round a ring. Every fourth starts with one.
pub fn ring(size: usize) -> String {
    let node = |at: usize| {
        let (next, call) = ((at + 1) % size, format!("Relay(c{at}, c{})", (at + 1) % size));
        if at.is_multiple_of(4) { format!("c{next}<message>.{call}") } else { call }
    };
    format!(
        "Relay(from, to) = from(item).to<item>.Relay(from, to);\nMain = {};",
        each(size, " | ", node)
    )
}

pub fn ring_promela(size: usize) -> String {
    let send = format!("link[(_pid + 1) % {size}]!item");
    let first = format!("if :: _pid % 4 == 0 -> {send} :: else fi");
    let body = format!("byte item; {first}; do :: link[_pid]?item -> {send} od");
    format!(
        "chan link[{size}] = [0] of {{ byte }};\nactive [{size}] proctype Relay() {{ {body} }}\n"
    )
}

/// Diners take the left fork, then the right, and put both back. With private forks, rotations are one state.
pub fn philosophers(seats: usize, are_private: bool) -> String {
    let table = each(seats, " | ", |seat| {
        format!("fork{seat}<> | Diner(fork{seat}, fork{})", (seat + 1) % seats)
    });
    let scope = if are_private {
        format!("new {}. ", each(seats, ", ", |seat| format!("fork{seat}")))
    } else {
        "".into()
    };
    format!(
        "Diner(left, right) = left().right().tau.(left<> | right<> | Diner(left, right));\nMain = {scope}({table});"
    )
}

pub fn philosophers_promela(seats: usize) -> String {
    let [left, right] = ["taken[_pid]".into(), format!("taken[(_pid + 1) % {seats}]")];
    let take = |fork: &str| format!("d_step {{ !{fork} -> {fork} = 1 }}");
    let round = format!("{}; {}; d_step {{ {left} = 0; {right} = 0 }}", take(&left), take(&right));
    format!("bool taken[{seats}];\nactive [{seats}] proctype Diner() {{ do :: {round} od }}\n")
}

pub fn philosophers_pnml(seats: usize) -> impl Iterator<Item = String> {
    let seat = move |at: usize| {
        let [left, right, thinks, waits, eats] =
            [("fork", at), ("fork", (at + 1) % seats), ("thinks", at), ("waits", at), ("eats", at)]
                .map(|(id, at)| format!("{id}{at}"));
        let marked = |id| {
            format!("<place id='{id}'><initialMarking><text>1</text></initialMarking></place>\n")
        };
        let mut text = marked(&left)
            + &marked(&thinks)
            + &format!("<place id='{waits}'/><place id='{eats}'/>\n");
        let transitions = [
            ("first", vec![&thinks, &left], vec![&waits]),
            ("second", vec![&waits, &right], vec![&eats]),
            ("rest", vec![&eats], vec![&thinks, &left, &right]),
        ];
        for (id, pre, post) in transitions.map(|(id, pre, post)| (format!("{id}{at}"), pre, post)) {
            text += &format!("<transition id='{id}'/>\n");
            for (from, to) in pre
                .into_iter()
                .map(|place| (place, &id))
                .chain(post.into_iter().map(|place| (&id, place)))
            {
                text += &format!("<arc id='{from}-{to}' source='{from}' target='{to}'/>\n");
            }
        }
        text
    };
    ["<pnml><net id='table'><page id='all'>\n".into()]
        .into_iter()
        .chain((0..seats).map(seat))
        .chain(["</page></net></pnml>".into()])
}

/// Like clients open private sessions with one replicated server, for ever.
pub fn sessions(clients: usize) -> String {
    let client = "Client(door) = new back. door<back>.back(line).line<back>.line().Client(door);";
    let server = "!door(back).new line. back<line>.line(who).line<>";
    format!(
        "{client}\nMain = new door. ({server} | {});",
        each(clients, " | ", |_| "Client(door)".into())
    )
}

/// One-place buffers carry fresh names from a source to a sink.
pub fn pipeline(cells: usize) -> String {
    let parts = "Make(to) = new item. to<item>.Make(to); Drop(from) = from(item).Drop(from);
                 Hold(from, to) = from(item).to<item>.Hold(from, to);";
    let (links, chain) = (
        each(cells + 1, ", ", |at| format!("c{at}")),
        each(cells, " | ", |at| format!("Hold(c{at}, c{})", at + 1)),
    );
    format!("{parts}\nMain = new {links}. (Make(c0) | {chain} | Drop(c{cells}));")
}

/// The state graph of [`pipeline`]: which cells are full.
pub fn pipeline_promela(cells: usize) -> String {
    let pass = |at: usize| {
        format!(":: d_step {{ held[{at}] && !held[{0}] -> held[{at}] = 0; held[{0}] = 1 }}", at + 1)
    };
    let ends = format!(
        ":: d_step {{ !held[0] -> held[0] = 1 }} :: d_step {{ held[{0}] -> held[{0}] = 0 }}",
        cells - 1
    );
    format!(
        "bool held[{cells}];\nactive proctype Cells() {{ do {ends} {} od }}\n",
        each(cells - 1, " ", pass)
    )
}

/// Like users take one lock once each.
pub fn lock_users(users: usize) -> String {
    format!("lock<> | {}", each(users, " | ", |_| "lock().lock<>".into()))
}

/// Independent conversations of two steps.
pub fn pairs(count: usize) -> String {
    each(count, " | ", |at| format!("ask{at}<>.tell{at}() | ask{at}().tell{at}<>"))
}

/// Private names in a ring or a star. A `stride` that shares no factor with `names` only shuffles the term.
pub fn linked(names: usize, is_star: bool, stride: usize) -> String {
    let name = |at: usize| format!("x{}", at * stride % names);
    let link = |at: usize| at * stride * stride % names;
    let links = each(names, " | ", |at| {
        format!("{}<{}>", name(if is_star { 1 } else { link(at) + 1 }), name(link(at)))
    });
    format!("new {}. ({links})", each(names, ", ", |at| format!("x{at}")))
}
