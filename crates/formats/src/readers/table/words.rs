//! What the words of headers, titles and units mean, in several languages.

use crate::input::units::{Unit, unit};
use crate::input::{Column, LengthUnit, TableKind};
use crate::sketch::LineField;
use crate::sketch::ducts::DuctField;

const SOURCE: &str = "source src from origin orig start begin head ingress origem origen origine \
    desde de von quelle da van zrodlo od kaynak источник откуда от 起点 源 源节点 始点";
const TARGET: &str = "target tgt dst dest destination to end tail sink egress destino destinazione \
    hasta para nach bis ziel vers cible naar cel do hedef назначение куда до 终点 目标 目的节点 終点";
const NODE: &str = "node nodes site city vertex pop station location endpoint no nodo noeud nœud \
    knoten stadt standort ville cidade ciudad citta wezel miasto узел город 节点 城市";
const ID: &str = "id index idx nr code key";
const LENGTH: &str = "length len distance dist distancia distanza distanz entfernung lange laenge \
    longueur comprimento lunghezza afstand lengte odleglosc dlugosc mesafe длина расстояние 距离 长度 距離";
const DEMAND: &str = "demand demands traffic volume load size bandwidth bw rate bitrate demanda \
    demandas demande demandes trafego trafico trafic traffico verkehr bedarf трафик 流量";
const LABEL: &str = "label name nome nombre nom naam nazwa имя название 名称";
const NETWORK: &str = "adjacency distances lengths links edges topology";
/// Figures of a link that are surely neither its length nor a demand.
const OTHER: &str = "capacity delay latency loss attenuation fibres fibers cores spans year";

/// Words that leave open what a column of numbers holds.
const NEUTRAL: &str = "weight weights wt cost costs metric value values val col column field var \
    unnamed edge link data peso poids gewicht custo coste costo cout kosten valor wert waga вес 权重";

/// The Gb/s by which channels are known.
const LINE_RATES: [f64; 17] = [
    1., 2.5, 10., 25., 40., 50., 100., 150., 200., 250., 300., 400., 500., 600., 800., 1200., 1600.,
];
/// Words in a heading that counts channels. `e` is what splitting leaves of `GbE`.
const COUNTING: &str = "number no num nr of in count qty units channels services circuits lightpaths \
    wavelengths lambdas requests demands e";

/// Words that mark a column as describing a number, and not holding it.
const ABOUT: &str = "unit units type port ports interface wave hop hops queue";
/// Parts of words such as `linklengthkm`, which programs write without any mark between them.
const STEMS: &str = "length distance dist node source target";
const AFFIXES: &str = "link edge fibre fiber span cable route from to src dst dest id name in km m mi \
    miles meters metres a b z";

/// The words of `srcNode_1 (km)`, in lower case and without accents.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for it in text.chars().take(200).filter(|it| !('\u{300}'..='\u{36f}').contains(it)) {
        if (last.is_lowercase() && it.is_uppercase()) || last.is_numeric() != it.is_numeric() {
            spaced.push(' ');
        }
        spaced.extend(it.to_lowercase().map(|it| {
            let mut plain =
                "áàâãäéèêęíóôõöúüçćłńśźż".chars().zip("aaaaaeeeeioooouucclnszz".chars());
            plain.find(|&(accented, _)| accented == it).map_or(it, |(_, plain)| plain)
        }));
        last = it;
    }
    let spaced = spaced.replace("bit/s", "bps").replace("b/s", "bps");
    // The x of `(x100 km)` is no coordinate.
    let spaced = spaced.replace("(x 10", "( 10").replace("[x 10", "[ 10");
    let words = spaced.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
    words
        .flat_map(|word| split_compound(word).unwrap_or_else(|| vec![word]))
        .map(String::from)
        .collect()
}

/// Splits a word into a stem, with up to one known part before it and two after.
fn split_compound(word: &str) -> Option<Vec<&str>> {
    let is_affix = |part: &str| {
        part.is_empty() || AFFIXES.split(' ').chain(STEMS.split(' ')).any(|it| it == part)
    };
    STEMS.split(' ').find_map(|stem| {
        let (before, after) = word.split_once(stem)?;
        let (first, second) = (0..=after.len())
            .rev()
            .filter_map(|at| after.split_at_checked(at))
            .find(|&(first, second)| is_affix(first) && is_affix(second))?;
        let parts = [before, stem, first, second].into_iter().filter(|part| !part.is_empty());
        is_affix(before).then(|| parts.collect())
    })
}

fn words_besides(text: &str, list: &str) -> Vec<String> {
    let mut words = words(text);
    words.retain(|word| !list.split(' ').any(|known| known == word));
    words
}

fn any(words: &[String], list: &str) -> bool {
    list.split(' ').any(|known| words.iter().any(|word| word == known))
}

/// The unit that a header or a title names.
pub(super) fn unit_in(text: &str) -> Option<Unit> {
    let words = words(text);
    let units = words.iter().enumerate().rev().filter_map(|(at, word)| Some((at, unit(word)?)));
    let (at, unit) = { units }.find(|&(at, unit)| is_meant_as_unit(&words, at, unit, text))?;
    // As in `(100 km)`, `[x10 Gb/s]` or `('000 km)`.
    let bracketed = text.rsplit_once(['(', '[']).map_or("", |(_, rest)| rest);
    let digits = words[..at].last().filter(|word| {
        bracketed.trim_start_matches(['x', '×', '\'', ' ']).starts_with(word.as_str())
    });
    let factor = digits
        .and_then(|digits| if digits == "000" { Some(1000_u32) } else { digits.parse().ok() });
    Some(unit.times(factor.unwrap_or(1).max(1).into()))
}

/// A letter or two may stand for anything, as in `Link M Code`. They are a unit only beside what they measure.
fn is_meant_as_unit(words: &[String], at: usize, unit: Unit, text: &str) -> bool {
    let word = &words[at];
    let is_measured = match unit {
        Unit::Length(_) => any(words, LENGTH) || any(words, "lengths distances weight unit units"),
        Unit::Rate(_) => any(words, DEMAND) || any(words, "capacity"),
        Unit::Slots => true,
    };
    let follows = |list| at > 0 && any(&words[at - 1..at], list);
    word.chars().count() > 2
        || ["km", "км"].contains(&&**word)
        || words.len() == 1
        || is_measured
        || at > 0 && words[at - 1].parse::<u32>().is_ok()
        || at + 1 == words.len() && follows("in fibre fiber cable span route link")
        || bracketed(text).is_some_and(|inside| inside.eq_ignore_ascii_case(word))
}

/// What stands in the brackets at the end of a heading.
fn bracketed(text: &str) -> Option<&str> {
    let (_, inside) = text.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    Some(inside.strip_prefix("in ").unwrap_or(inside))
}

/// What stands where a heading would give its unit, if it is short enough for one that we do not know.
pub(super) fn unknown_unit(heading: &str) -> Option<&str> {
    let is_symbol = |word: &&str| word.len() <= 3 && word.chars().all(char::is_alphabetic);
    let is_remark = |word: &&str| any(&words(word), "est max min avg air new old tot");
    bracketed(heading)
        .filter(is_symbol)
        .filter(|word| !is_remark(word) && unit_in(heading).is_none())
}

/// The rate of the channels that a header such as `Number of 100G` counts. Further words rule that
/// out, as in `FY25 Gb/s` and `at most 400G`, unless another says that the column counts.
pub(super) fn channel_rate(header: &str) -> Option<Unit> {
    let rest = words_besides(header, COUNTING);
    let is_count = any(&words(header), "number count qty") && !header.contains(['(', '[']);
    let anywhere = || rates_among(&rest).next().filter(|_| is_count);
    line_rate(&rest).or_else(anywhere).map(Unit::Rate)
}

/// Whether a header has a rate such as `100G` among other words, so that it may count channels.
pub(super) fn mentions_channels(header: &str) -> bool {
    mentioned_rate(header).is_some()
}

/// The Gb/s that a header [mentions](mentions_channels).
pub(super) fn mentioned_rate(header: &str) -> Option<f64> {
    rates_among(&words(header)).next().filter(|_| !header.contains(['(', '[']))
}

pub(super) fn is_line_rate(gbps: f64) -> bool {
    LINE_RATES.contains(&gbps)
}

/// The Gb/s of a channel, if the words are those of `100G`, `2.5 Gb/s`, `1.2T` or `400ZR`.
fn line_rate(words: &[String]) -> Option<f64> {
    let (name, digits @ ([_] | [_, _])) = words.split_last()? else { return None };
    let per_unit = match name.as_str() {
        "ge" | "zr" => 1.0,
        "t" => 1000.0,
        _ => unit(name)?.gbps()?,
    };
    let gbps = digits.join(".").parse::<f64>().ok()? * per_unit;
    (per_unit >= 1.0 && is_line_rate(gbps)).then_some(gbps)
}

/// The rates that stand among other words. A unit that is spelt out is that of the column instead.
fn rates_among(words: &[String]) -> impl Iterator<Item = f64> {
    let runs = words.windows(3).chain(words.windows(2));
    runs.filter(|run| any(&run[run.len() - 1..], "g ge gb t zr")).filter_map(line_rate)
}

/// The unit in the name of a sheet or a file, such as `Traffic Tbps`.
pub(super) fn unit_in_name(name: &str) -> Option<Unit> {
    let words = words(name);
    let spelt = words.iter().filter(|word| word.len() > 3).find_map(|word| unit(word));
    // `miles_to_km` names two.
    bracketed_unit(name).or(spelt.filter(|_| kind(name).is_some() && !any(&words, "km")))
}

/// The unit in a title such as `Backbone routes (miles)`. Capitals are more likely a US state.
fn bracketed_unit(title: &str) -> Option<Unit> {
    unit(bracketed(title).filter(|word| word.contains(char::is_lowercase))?)
}

/// The km in the unit of length that a header or a key names.
pub(crate) fn km_in(text: &str) -> Option<f64> {
    unit_in(text)?.km()
}

/// The km in the unit that a sentence such as "all lengths are in miles" names.
pub(super) fn km_in_remark(sentence: &str) -> Option<f64> {
    let words = words(sentence);
    let is_of_lengths = any(&words, LENGTH) || any(&words, "lengths distances unit units weights");
    let leads =
        |word: &[String]| any(word, LENGTH) || any(word, "in en em lengths distances unit units");
    let mut pairs = words.windows(2).filter(|pair| is_of_lengths && leads(&pair[..1]));
    let spelt = || {
        let is_own = |&at: &usize| words[at].len() > 3 && (at == 0 || words[at - 1] != "from");
        (0..words.len())
            .filter(|_| is_of_lengths)
            .filter(is_own)
            .find_map(|at| unit(&words[at])?.km())
    };
    if any(&words, "converted") && words.windows(2).any(|pair| pair == ["to", "km"]) {
        return Some(1.0);
    }
    // Metres in a title may be those of anything.
    let titled = || bracketed_unit(sentence)?.km().filter(|&km| km >= 1.0);
    pairs.find_map(|pair| unit(&pair[1])?.km()).or_else(spelt).or_else(titled)
}

/// The unit of lengths that a sentence names, if the user could have chosen it.
pub(crate) fn length_unit_in_remark(sentence: &str) -> Option<LengthUnit> {
    LengthUnit::of_km(km_in_remark(sentence)?)
}

/// The rate in a sentence such as "traffic in Mb/s".
pub(crate) fn rate_in_remark(sentence: &str) -> Option<Unit> {
    let words = words(sentence);
    let is_of_demands = any(&words, DEMAND) || any(&words, "rates values unit units");
    let words = words.iter().filter(|word| word.len() > 2 && is_of_demands);
    words.filter_map(|word| unit(word)).find(|unit| matches!(unit, Unit::Rate(_)))
}

/// Ranks a heading of lengths: 1 for the whole fibre, −1 for a span or a straight line.
pub(crate) fn length_preference(heading: &str) -> i8 {
    let words = words(heading);
    i8::from(any(&words, "total fibre fiber cable route road actual"))
        - i8::from(any(&words, "air span straight direct geodesic euclidean"))
}

/// Whether a heading is `fibres`, which counts them.
pub(super) fn is_fibre_count(heading: &str) -> bool {
    matches!(&words_besides(heading, "n no num number of count")[..], [word] if word == "fibres" || word == "fibers")
}

/// Whether a heading is `fibre-km`, which beside a count of fibres is that count times the length.
pub(super) fn is_fibre_km(heading: &str) -> bool {
    matches!(&words_besides(heading, "km total")[..], [word] if word == "fibre" || word == "fiber")
}

/// Whether a heading is that of the slot at which a planned lightpath begins.
pub(super) fn is_first_slot(heading: &str) -> bool {
    words(heading) == ["first", "slot"]
}

/// Whether a heading of lengths is that of each of a link's amplified spans.
pub(crate) fn is_span_length(heading: &str) -> bool {
    let words = words(heading);
    any(&words, "span") && !any(&words, "total max min longest shortest")
}

pub(crate) fn is_span_count(heading: &str) -> bool {
    let rest = words_besides(heading, "n no num number of count");
    rest == ["spans"] || rest == ["span"] && any(&words(heading), "count")
}

pub(super) fn is_of_total(header: &str) -> bool {
    any(&words(header), "total sum aggregate")
}

pub(super) fn is_count(header: &str) -> bool {
    let words = words(header);
    words.len() == 1 && any(&words, "count quantity qty")
}

pub(super) fn is_both_ways(header: &str) -> bool {
    any(&words(header), "bidirectional bidir duplex")
}

pub(crate) fn is_medium(header: &str) -> bool {
    let rest = words_besides(header, "link transmission spans 0");
    rest.len() == 1 && any(&rest, "medium media technology")
}

pub(super) fn is_status(header: &str) -> bool {
    words_besides(header, "link fibre fiber span spans 0") == ["status"]
}

/// Whether a heading such as `name` or `Link name` is that of the rows' own names, not their ends'.
pub(super) fn is_own_name(header: &str, kind: TableKind) -> bool {
    let owners = match kind {
        TableKind::Network => "link cable fibre fiber span spans0 edge route duct line",
        TableKind::Demands => "demand service request circuit connection lightpath",
    };
    let key = words_besides(header, "of the").concat();
    let names = LABEL.split(' ').filter(|&word| word != "label");
    let mut rests =
        names.flat_map(|word| [key.strip_suffix(word), key.strip_prefix(word)]).flatten();
    rests.any(|rest| rest.is_empty() || owners.split(' ').any(|owner| owner == rest))
}

/// Whether a heading such as `cable` is that of the rows' own names, if its cells are words.
pub(super) fn may_be_own_name(header: &str, kind: TableKind) -> bool {
    words(header) == [if kind == TableKind::Network { "cable" } else { "service" }]
}

pub(super) fn is_of_unit(header: &str) -> bool {
    let words = words(header);
    words.len() < 3 && any(&words, "unit units uom")
}

/// Whether a heading of units is surely that of the lengths or the demands, and not of a price or a business.
pub(crate) fn is_of_own_unit(header: &str) -> bool {
    let rest = words_besides(header, "unit units uom");
    is_of_unit(header) && (rest.is_empty() || any(&rest, LENGTH) || any(&rest, DEMAND))
}

/// Whether a heading such as `weight`, `w` or `Column 3` says nothing of what its numbers are.
pub(super) fn is_neutral(header: &str) -> bool {
    let rest = words_besides(header, NEUTRAL);
    rest.iter().all(|word| word.chars().count() == 1 || word.parse::<u32>().is_ok())
}

/// Whether a heading is that of a count of channels, such as `Number of wavelengths`.
pub(super) fn counts_channels(header: &str) -> bool {
    let rest = words_besides(header, "number no num nr of n count");
    rest.len() == 1 && any(&rest, "channels wavelengths lambdas lightpaths circuits")
}

/// Whether a heading of sizes is that of each of several channels, as `line rate` is.
pub(super) fn is_per_channel(header: &str) -> bool {
    any(&words(header), "rate bitrate per each")
}

/// Whether a heading says that its figures are traffic. A rate alone may be a link's capacity.
pub(super) fn is_of_traffic(header: &str) -> bool {
    kind(header) == Some(TableKind::Demands)
}

pub(super) fn is_capacity(header: &str) -> bool {
    any(&words(header), "capacity")
}

/// The end that a heading such as `side_a_device` is about, and its other words, which the heading of
/// the other end shares.
pub(super) fn end_and_rest(header: &str) -> Option<(Column, Vec<String>)> {
    let mut words = words(header);
    let side = |word: &String| match std::slice::from_ref(word) {
        word if any(word, "a 1 local near") || any(word, SOURCE) => Some(Column::Source),
        word if any(word, "b z 2 remote far") || any(word, TARGET) => Some(Column::Target),
        _ => None,
    };
    // In `A end` and `end A` alike, the letter tells the side.
    let at = (0..words.len())
        .filter(|&at| side(&words[at]).is_some())
        .min_by_key(|&at| words[at] == "end")?;
    Some((side(&words.remove(at))?, words))
}

/// Whether a heading describes a thing at a node, such as a port, and does not name the node.
pub(super) fn is_about_node(header: &str) -> bool {
    any(&words(header), ABOUT)
}

/// What a header means; `None` if it is vague, and `Skip` if it is surely of no use.
pub(crate) fn column(header: &str) -> Option<Column> {
    let words = words(header);
    let has = |list| any(&words, list);
    let is_per_length = header.contains("/km") || has("price cost") && has("km mile");
    Some(match (of_node(&words), end(&words), unit_in(header)) {
        _ if words.len() > 6 => return None,
        _ if has(OTHER)
            || DuctField::named(header).is_some()
            || LineField::named(header).is_some() =>
        {
            Column::Skip
        }
        _ if channel_rate(header).is_some() => Column::Gbps,
        _ if is_per_length || is_of_unit(header) => Column::Skip,
        (None, _, None) if has(ABOUT) && !has(DEMAND) => return None,
        (Some(Column::Label), Some(end), _) => end,
        (Some(_), Some(_), _) => Column::Skip,
        (Some(column), ..) => column,
        (.., Some(Unit::Slots)) if has("first start last") => Column::Skip,
        (.., Some(Unit::Slots)) => Column::Slots,
        (.., Some(Unit::Rate(_))) => Column::Gbps,
        (.., Some(Unit::Length(_))) if !has("per db") && words != ["m"] => Column::Length,
        _ if has(LENGTH) => Column::Length,
        (_, Some(end), _) => end,
        _ if has(NODE) || has(ID) => Column::Node,
        _ if has(DEMAND) => Column::Weight,
        _ => return None,
    })
}

/// The end of a link, and the node's column, that a header such as `source_lat` names.
pub(super) fn end_column(header: &str) -> Option<(Column, Column)> {
    let words = words(header);
    end(&words).zip(of_node(&words))
}

fn end(words: &[String]) -> Option<Column> {
    // `Node A` and `lat1` name an end; `Link 1` does not.
    let lettered = |letters| {
        let is_node = any(words, NODE) || any(words, "end id n") || of_node(words).is_some();
        any(words, letters) && (words.len() == 2 && is_node)
    };
    let alone = |list| words.len() == 1 && any(words, list);
    // `de` and `do` are also the "of" in `nó de destino`.
    let has = |list| {
        alone(list)
            || words.iter().any(|it| {
                it != "de" && it != "do" && it != "da" && list.split(' ').any(|known| known == it)
            })
    };
    match () {
        () if lettered("a 1") || alone("a u i s") => Some(Column::Source),
        () if lettered("b z 2") || alone("b z v j t d") => Some(Column::Target),
        () if has(SOURCE) => Some(Column::Source),
        () if has(TARGET) => Some(Column::Target),
        () => None,
    }
}

fn of_node(words: &[String]) -> Option<Column> {
    let lists = [
        ("lat latitude latitud latitudine breite breitengrad широта 纬度", Column::Latitude),
        ("lon lng long longitude longitudine langengrad долгота 经度", Column::Longitude),
        ("x", Column::X),
        ("y", Column::Y),
        (LABEL, Column::Label),
    ];
    lists.into_iter().find(|(list, _)| any(words, list)).map(|(_, column)| column)
}

/// Spanish `longitud` and German `Länge` are a length, unless a latitude stands beside them.
pub(super) fn is_length_or_longitude(header: &str) -> bool {
    any(&words(header), "longitud lange laenge")
}

/// What a title, or the name of a sheet or file, says that a table holds.
pub(super) fn kind(title: &str) -> Option<TableKind> {
    let words = words(title);
    let demands =
        any(&words, "demand demands traffic requests services trafego trafico trafic verkehr");
    match (demands, any(&words, NETWORK) || any(&words, LENGTH) || any(&words, "km")) {
        (true, false) => Some(TableKind::Demands),
        (false, true) => Some(TableKind::Network),
        _ => None,
    }
}

/// What a title of one word, such as `*Vertices 5` or `[links]`, says that follows it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Nodes,
    Links,
    Demands,
}

pub(super) fn section(title: &str) -> Option<Section> {
    let mut words = words(title);
    words.retain(|word| {
        word.parse::<u64>().is_err() && !["list", "table", "of"].contains(&word.as_str())
    });
    let lists = [
        ("nodes node vertices sites cities", Section::Nodes),
        ("links link edges edge arcs spans", Section::Links),
        ("demands demand traffic requests", Section::Demands),
    ];
    lists
        .into_iter()
        .find(|(list, _)| words.len() == 1 && any(&words, list))
        .map(|(_, section)| section)
}

/// Orders sheets of one kind: `Links`, then `Links 2019`, then `Links (old)`.
pub(super) fn rank_of_sheet(name: &str) -> i8 {
    let is_plain = section(name).is_some() && !name.contains(char::is_numeric);
    i8::from(any(&words(name), "old previous obsolete backup copy draft archive"))
        - i8::from(is_plain)
}
