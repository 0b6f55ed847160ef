//! What headers and months are called, in the languages of the larger markets.
//!
//! Terms are folded as `fold` does. `_` joins the words of a phrase, and `*` stands for any letters.

use text::number::narrow;

/// What a header says of its column. Among those that can be held, the earlier is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Adjusted,
    Close,
    /// A return less that of cash.
    Excess,
    Price,
    Return,
    /// A name that is not known, such as a ticker's.
    Unknown,
    /// A rate of interest, or the return of cash.
    Interest,
    /// Opens, highs, volumes and the like.
    Auxiliary,
    Ticker,
    Date,
}

const DATE: &str = "date dates datetime time timestamp day week month year yr yyyy* quarter qtr period \
    quartal trimestre annee ano anno \
    *datum data fecha tarih tanggal ngay dato jour mois mes monat jahr zeit periode paivamaara pvm \
    caldt dlycaldt mthcaldt datadate unix epoch snapped_at дата время *日期* *日付* *時間* *时间* *年月* \
    *날짜* *일자* ημερομηνια";
const TIME: &str =
    "time hhmm* hour zeit uhrzeit heure hora ora saat czas время *時刻* *時間* *时间*";
const TICKER: &str = "ticker tickers symbol symbole simbolo sym tic permno gvkey isin cusip ric code \
    id name path тикер *代码* *代碼* *コード* *名称* *종목*";
const AUXILIARY: &str = "open opening high highest low lowest volume vol volumen volumes turnover change \
    chg var variation variacao variacion prev previous preclose pre_close prior dividend dividends \
    div split splits coefficient factor earnings eps pe pe10 cape cpi consumer_price real_price \
    real_total cap marketcap shares shrout trades transactions count amount bid ask vwap \
    cum* open_interest openint spread flow gains unnamed prc dlyprc mthprc retx \
    *eroffnung* erster hoch tief *hoch *tief hochst* tiefst* umsatz stuck* vortag ouv* haut bas \
    apertura abertura maxim* minim* massimo max min hoog laag otwarcie najwyzszy najnizszy wolumen \
    acilis yuksek dusuk hac откр* макс* мин* объем изм* *开盘* *開盤* *最高* *最低* *前收* *昨收* *涨跌* \
    *漲跌* *成交* *始値* *高値* *安値* *出来高* *前日比* *시가* *고가* *저가* *거래량* *변동*";
/// Unlike "Small Cap" or "Low Vol", these name no asset.
const NO_ASSET: &str = "volume* turnover change chg dividends earnings eps pe pe10 cape cpi splits \
    consumer_price real_price real_dividend marketcap market_cap outstanding shrout count unnamed";
const ADJUSTED: &str = "adj adjusted adjclose ajust* bereinigt* aggiustat* rettificat* tot_return_index \
    total_return_index total_return_price *复权* *還原* *調整後* *调整后* *수정*";
const CLOSE: &str = "close closing closeprice last settle settlement *schluss* zuletzt letzter *cloture \
    clot dernier fermeture cierre ultimo ultima fechamento fecho chiusura slot slotkoers laatste \
    zamkniecie ostatnio kapanis simdi stangning* senaste slutkurs sluttkurs lukkekurs terakhir \
    penutupan закрыти* *收盘* *收盤* *收市* *終値* *종가*";
const PRICE: &str = "price prices px nav value level kurs preis cours prix precio preco prezzo koers \
    cena fiyat valor valeur wert cotacao цена *价格* *價格* *净值* *基準価額* *가격*";
const RETURN: &str = "return returns ret rets logret* dlyret mthret vwretd rendite* rendement* \
    rendimento retorno rentabilidad* доходность *收益率* *リターン* *수익률*";
const EXCESS: &str = "excess mkt_rf mktrf rm_rf rmrf";
const INTEREST: &str =
    "rf rfr rfree riskfree risk_free cash yield interest tbill t_bill bill zins* taux";

const ROLES: [(Role, &str); 8] = [
    (Role::Auxiliary, AUXILIARY),
    (Role::Adjusted, ADJUSTED),
    (Role::Close, CLOSE),
    (Role::Excess, EXCESS),
    (Role::Return, RETURN),
    (Role::Price, PRICE),
    (Role::Interest, INTEREST),
    (Role::Ticker, TICKER),
];

/// How each month's names begin. The longest beginning that fits decides.
const MONTHS: [&str; 12] = [
    "jan ene gen sty led oca tammi янв",
    "feb fev lut uno sub helmi фев",
    "mar mrz mrt maa mae bre мар",
    "apr avr abr kwi dub nis huhti апр",
    "may mai mag mei maj kve touko мая май",
    "jun juin giu cze cerv haz kesa июн",
    "jul juil lug lip cervenc cervenec tem heina июл",
    "aug aou ago agu agt sie srp elo авг",
    "sep set wrz zar eyl syys сен",
    "oct okt out ott paz rij eki loka окт",
    "nov lis kas marras ноя",
    "dec dez dic des gru pro ara joulu дек",
];

const ACCENTED: [(&str, char); 14] = [
    ("àáâãäåąă", 'a'),
    ("çćč", 'c'),
    ("èéêëęě", 'e'),
    ("ğ", 'g'),
    ("ìíîïı", 'i'),
    ("ł", 'l'),
    ("ñńň", 'n'),
    ("òóôõöøő", 'o'),
    ("ř", 'r'),
    ("śšşș", 's'),
    ("ùúûüůű", 'u'),
    ("ý", 'y'),
    ("źżž", 'z'),
    ("ё", 'е'),
];

const LONGEST_HEADER: usize = 200;

pub fn shortened(header: &str) -> &str {
    header.char_indices().nth(LONGEST_HEADER).map_or(header, |(end, _)| &header[..end])
}

/// Lower-case words without accents, with a space around each: `adjClose*` gives ` adj close `.
pub fn fold(text: &str) -> String {
    let (mut folded, mut previous) = (String::from(" "), ' ');
    let is_combining = |letter: &char| ('\u{300}'..='\u{36f}').contains(letter);
    for letter in text.chars().take(LONGEST_HEADER).filter(|c| !is_combining(c)).map(narrow) {
        let starts_word = previous.is_lowercase() && letter.is_uppercase();
        if (starts_word || !letter.is_alphanumeric()) && !folded.ends_with(' ') {
            folded.push(' ');
        }
        if let Some(lower) = letter.to_lowercase().next().filter(|_| letter.is_alphanumeric()) {
            let plain = ACCENTED.iter().find(|(all, _)| !lower.is_ascii() && all.contains(lower));
            folded.push(plain.map_or(lower, |(_, plain)| *plain));
        }
        previous = letter;
    }
    if folded.ends_with(' ') { folded } else { folded + " " }
}

/// Whether folded text holds one of the terms.
pub fn mentions(folded: &str, terms: &str) -> bool {
    terms.split_whitespace().any(|term| {
        let core = term.trim_matches('*');
        let phrase = core.contains('_').then(|| core.replace('_', " "));
        let core = phrase.as_deref().unwrap_or(core);
        folded.contains(core)
            && (0..folded.len()).any(|at| {
                let (before, rest) = folded.as_bytes().split_at(at);
                (term.starts_with('*') || before.ends_with(b" "))
                    && rest.starts_with(core.as_bytes())
                    && (term.ends_with('*') || rest.get(core.len()) == Some(&b' '))
            })
    })
}

pub fn names_date(header: &str) -> bool {
    header.contains(char::is_alphabetic) && mentions(&fold(header), DATE)
}

pub fn names_no_asset(header: &str) -> bool {
    let folded = fold(header);
    mentions(&folded, NO_ASSET) || ["", "vol", "dividend", "div"].contains(&folded.trim())
}

/// One short word, which among other assets' names says nothing about its values.
pub fn is_like_ticker(header: &str) -> bool {
    header.len() <= 5 && header.bytes().all(|byte| byte.is_ascii_alphabetic())
}

pub fn names_time(header: &str) -> bool {
    header.contains(char::is_alphabetic) && mentions(&fold(header), TIME)
}

pub fn role(header: &str) -> Role {
    let folded = fold(header);
    match folded.trim() {
        "c" => return Role::Close,
        "" => return Role::Unknown,
        "o" | "h" | "l" | "v" | "vw" | "n" if header.starts_with(char::is_lowercase) => {
            return Role::Auxiliary;
        }
        _ => {}
    }
    // These may go on to speak of splits and dividends.
    if folded.starts_with(" close close ") {
        return Role::Close;
    } else if mentions(&folded, "adj_clos* adjusted_clos* adjusted_price")
        && !mentions(&folded, "prev* return*")
    {
        return Role::Adjusted;
    }
    let found = ROLES.iter().find(|(_, terms)| mentions(&folded, terms)).map(|(role, _)| *role);
    match found {
        // As in "close time".
        _ if mentions(&folded, "time timestamp") => Role::Date,
        Some(Role::Adjusted) if !mentions(&folded, "index price") && mentions(&folded, RETURN) => {
            Role::Return
        }
        Some(Role::Close) if mentions(&folded, RETURN) => Role::Return,
        Some(role) => role,
        None if mentions(&folded, DATE) => Role::Date,
        None => Role::Unknown,
    }
}

/// The month, from 1, that a word names.
pub fn month(word: &str) -> Option<u32> {
    let folded = fold(word);
    let stems = MONTHS.iter().zip(1..).flat_map(|(all, month)| all.split(' ').zip([month; 12]));
    let fitting = stems.filter(|(stem, _)| folded[1..].starts_with(stem));
    fitting.max_by_key(|(stem, _)| stem.len()).map(|(_, month)| month)
}
