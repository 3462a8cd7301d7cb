"""The words that desks and vendors write in headings. Data alone: the other files apply it."""

from cdsxl.market.conventions import Currency, QuoteKind
from cdsxl.reading.values.roles import Role

# Letter case, accents, spacing and punctuation do not count. Where a table has two wordings of a role, the earlier is
# taken. English comes first; then French, German, Spanish, Portuguese, Italian, Japanese and Chinese.
WORDINGS = {
    Role.NAME: "name names ticker issuer referenceentity refentity entity referencename issuername entityname "
    "shortname company companyname obligor referenceentityname refname underlying scenario security "
    "referencedentity referenceentityobligation referenceobligation referencedobligation referenceentityindex "
    "referencedentityindex referenceindex referencedebtobligation referenceasset bank sovereign credit reference "
    "underlyinginstrument indexname longname symbol cdsticker firm "
    "nom émetteur entité entitéderéférence société emittent referenzschuldner unternehmen "
    "nombre emisor entidad entidaddereferencia empresa nome emissor entidade entidadedereferência "
    "emittente entitàdiriferimento 銘柄 銘柄名 名称 名前 発行体 参照組織 参照企業 企業名 "
    "参考实体 參考實體 发行人 發行人 名稱 公司",
    Role.TIER: "tier seniority debttier senioritytier seniortier subordination paymentrank ranking debtrank "
    "séniorité rang seniorität prelación senioridad senioridade 優先劣後 弁済順位 优先级 偿付顺序",
    Role.CURRENCY: "currency ccy curr tradecurrency tradeccy notionalcurrency notionalccy crncy currencycode "
    "ccycode cur dealccy dealcurrency currencyofnotional "
    "curvecurrency curveconvention devise monnaie währung moneda divisa moeda valuta 通貨 货币 币种 貨幣 幣別",
    Role.CLAUSE: "docclause clause restructuring restructuringclause restructuringtype documentationclause doc "
    "restructuration restrukturierung klausel cláusula clausola リストラクチャリング 重组条款",
    Role.SERIES: "series indexseries",
    Role.VERSION: "version indexversion",
    Role.COUNTRY: "country countryname pays land país paese 国 国名 国家",
    Role.COUNTERPARTY: "counterparty counterpartyname cpty contrepartie kontrahent gegenpartei contraparte "
    "controparte 取引相手 交易对手",
    Role.DATE: "date asof asofdate quotedate pricedate pricingdate businessdate cobdate dates tradedate day "
    "valuationdate clearingdate observationdate datadate closedate curvedate timestamp datetime "
    "snapshotdate reportdate eoddate marketdate "
    "datedecotation datum stichtag handelstag fecha data 日付 年月日 基準日 取引日 日期 交易日期",
    Role.MATURITY: "maturity maturities maturitydate enddate terminationdate scheduledterminationdate expiry "
    "expirydate matdate maturitydt mat expirationdate expiration termination "
    "échéance datedéchéance maturité fälligkeit fälligkeitsdatum endfälligkeit vencimiento fechadevencimiento "
    "vencimento datadevencimento scadenza datadiscadenza 満期 満期日 償還日 終了日 到期日 到期日期",
    Role.TENOR: "tenor tenors term years year yrs time timetomaturity maturityyears t pillar months weeks days "
    "durée années ans mois jours laufzeit jahre monate tage plazo años meses días prazo durata anni mesi giorni "
    "期間 年限 期限 年数 月数 日数 天数",
    Role.QUOTE: "quote quotes mid cotation cotización cotação quotazione 気配 报价",
    Role.KIND: "quotetype quotekind kindofquote quoteconvention quotationtype type kind measure field",
    Role.SPREAD: "spread spreads cdsspread cdsspreads parspread quotedspread conventionalspread cds cdsmid "
    "midspread cdsquote creditspread marketspread parcdsspread cdsparspread parspreads "
    "spreadcds spreaddecrédit primecds marge aufschlag risikoaufschlag cdsprämie diferencial "
    "スプレッド cdsスプレッド 利差 信用利差 点差",
    Role.UPFRONT: "upfront pointsupfront points pts puf upfrontpoints アップフロント 前端费用",
    Role.PRICE: "price prices settlementprice eodprice compositeprice cleanprice cdsprice midprice "
    "prix cours preis kurs precio preço prezzo 価格 价格",
    Role.LAST: "pxlast last lastprice pxmid close closingprice closeprice dernier clôture zuletzt schluss schlusskurs "
    "último cierre fechamento chiusura 終値 收盘 收盘价",
    Role.SURVIVAL: "survival survivalprobability survivalprob probabilitédesurvie überlebenswahrscheinlichkeit",
    Role.HAZARD: "hazard hazardrate hazardrates intensity",
    Role.RECOVERY: "recovery recoveryrate recoveries rec recrate rr r assumedrecovery recoveryassumption "
    "tauxderecouvrement recouvrement tauxderécupération verwertungsquote erlösquote wiedergewinnungsrate "
    "recoveryquote tasaderecuperación recuperación taxaderecuperação recuperação tassodirecupero recupero "
    "回収率 回收率",
    Role.COUPON: "coupon couponrate runningcoupon fixedcoupon fixedrate cpn running runningspread dealspread "
    "payreceivefixedrate receivepayfixedrate fixeddealrate fixeddealpayrate fixeddealreceiverate "
    "fixeddealpayreceiverate payfixedrate receivefixedrate fixedpayrate fixedreceiverate dealrate "
    "tauxfixe kupon festsatz cupón tasafija cupom cupão taxafixa cedola tassofisso クーポン 固定金利 票息 固定票息",
    Role.WEIGHT: "weight weights weighting indexweight poids pondération gewicht gewichtung peso ウェイト 权重",
    Role.DEFAULTED: "defaulted isdefaulted indefault defaultdate crediteventdate creditevent default defaults",
    Role.SIDE: "side buysell bs buyorsell direction protection protectionside boughtsold position way "
    "buysellprotection payreceive payrec payreceivefixed purchasedsold "
    "sens achatvente richtung kaufverkauf seite compraventa sentido compravenda lado acquistovendita verso "
    "売買 売買区分 买卖 方向 买卖方向",
    Role.NOTIONAL: "notional notionalamount notionalamt nominal nominalamount face facevalue faceamount "
    "notionalvalue originalnotional notionalprincipal amount size notionnel montant montantnotionnel nennwert "
    "nennbetrag nominalbetrag nocional importe importenocional valornocional nozionale importo 想定元本 名义本金 "
    "名義本金",
    Role.FACTOR: "factor indexfactor currentfactor poolfactor notionalfactor facteur faktor fator fattore "
    "ファクター 因子",
    Role.CONSTITUENTS: "constituents numberofconstituents constituentcount noofconstituents numberofnames",
    Role.STATUS: "status tradestatus dealstatus tradestate statut estado stato ステータス 状態 状态",
    Role.EFFECTIVE_DATE: "effectivedate effective startdate effdate protectionstart protectionstartdate "
    "start forwardstart forwardstartdate decorrenza datadidecorrenza "
    "datedeffet startdatum fechaefectiva fechadeinicio datadeinício datadiinizio 開始日 生效日 起始日",
    Role.RATE: "rate rates swaprate swaprates parrate swap ois oisrate interestrate marketrate flatrate "
    "taux tauxswap zins zinssatz swapsatz tasa tipodeinterés taxa tasso 金利 スワップレート 利率",
    Role.ZERO_RATE: "zerorate zerorates zero zerocouponrate spotrate yield zeroyield zerocouponyield "
    "tauxzéro tauxzérocoupon nullkuponzins tasacupóncero taxazero tassozero ゼロレート 零息利率 即期利率",
    Role.BOND_PRICE: "bondprice bondprices discountfactor discountfactors df zcb zcbprice zerocouponbondprice "
    "zerocouponbond zerocouponprice zerobond zeroprice discfactor zerocouponbondprices discount bond "
    "facteurdactualisation diskontfaktor abzinsungsfaktor factordedescuento fatordedesconto fattoredisconto "
    "factordescuento fatordesconto 割引係数 ディスカウントファクター 贴现因子 折现因子",
}

# The rest are regular expressions, for text in lower case.
CURRENCY_WORDS = f"({'|'.join(Currency).lower()})"
RECOVERY_WORDS = r"recov[a-z]*|\b(?:rec|recrt|rr|lgd)\b|loss given|recouvr|recuper|回収|回收"
# Headings of one family match each other. Each has its plain wordings, and then those that are narrower.
PROXY_FACTORS = {
    "Rating": (
        r"(av|avg|average|credit|issuer|composite|agency|lt|longterm|counterparty|cpty|current|entity|obligor)?"
        r"(credit)?(ratings?|rtg)(class|bucket|category|band)?|grade|ratinggrade|notation|"
        "bonität|calificación|classificação|格付け?|评级|評級",
        r"(rtg|rating)?(moodys?|sp|sandp|standardpoors|fitch|dbrs|internal|external)(lt)?(rating)?",
    ),
    "Sector": (
        "sector|secteur|sektor|setor|settore|セクター",
        "(gics|bics|icb|markit|industry)sector|industry(group)?|industrie|branche|industria|業種|行业|行業",
    ),
    "Region": ("region|région|región|região|regione|地域|地区|地區", "geography|geographicregion|geo|area|continent"),
    "Country": (
        "country(name)?|pays|land|país|paese|国|国名|国家",
        "country(of)?(risk|domicile|incorporation)|domicile",
    ),
}
# An implied rating comes from the spread. The others identify a row, or say how good its quotes are.
NO_PROXY_FACTOR = (
    r".*(impl(ied|rating|icit)|contributor|depth|composite(level|curve)|comment).*|(market|cds|spread)(rating|rtg)|"
    r"(red|red6|red9|isin|cusip|lei|figi|row|entity|issuer|counterparty)?(id|code|number)?|source|notes?|unnamed\d*"
)

_BASIS = f"((un|non|not)?disc(ounted)?|pv|{CURRENCY_WORDS})*"
_MOVE = "(shift|shock|bump|change|move)(in)?(bps?)?"
_TRADED = "(traded?|deal|done|entry|execution|executed|inception)"
_UNWIND = "(unwind|unwound|earlytermination|closeout|exit)"
# Wordings that count only in a table that can have the role, and there come before those above. The surest is first.
OWN_WORDINGS: dict[Role, tuple[str, ...]] = {
    Role.EPE: tuple(
        f"{_BASIS}({words}){_BASIS}" for words in ("epe|(expected)?positiveexposure", "ee|expectedexposure", "exposure")
    ),
    Role.ENE: (f"{_BASIS}(ene|nee|(expected)?negativeexposure|negativeexpectedexposure){_BASIS}",),
    Role.SCENARIO: ("scenario(s|name|id)?|szenario|escenario|cenario",),
    Role.SPREAD_FACTOR: ("spread(factor|multiplier|multiple)",),
    Role.SPREAD_SHIFT: (f"spread{_MOVE}",),
    Role.RATE_SHIFT: (f"rates?{_MOVE}",),
    Role.RECOVERY_SHIFT: ("recovery(shift|shock|bump|change|move)",),
    Role.GROUP: tuple(words for family in ("Rating", "Sector", "Region") for words in PROXY_FACTORS[family]),
    Role.WEIGHT: ("(orig(inal)?|initial|index|constituent|name)?(weight(s|ing)?|wg?h?t)",),
    Role.TRADE_DATE: (
        "(trade|deal|execution|transaction)(date|dt|time|timestamp)(time|utc|local|gmt)?|date(oftrade|traded"
        r"|denegociation)"
        "|traded(on)?|handelstag|約定日|取引日|成交日期|交易日期",
        "(open(ed|ing)?|inception)(date|dt)|(date)?opened(on)?",
        "(booking|booked)date|booked(on)?",
        "date",
    ),
    Role.UPFRONT: ("upfront(paid|amount|amt|cash|fee|payment).*",),
    Role.TRADED_SPREAD: ("(traded?|done|entry|execution|executed|inception)spread|spreadtraded",),
    Role.TRADED_PRICE: (f"{_TRADED}(price|px)|pricetraded",),
    Role.UNWIND_DATE: (f"{_UNWIND}(date|dt|on)|date(of)?{_UNWIND}",),
    Role.UNWIND_UPFRONT: (f"({_UNWIND}|termination)(upfront|points|pts|puf|fee|proceeds)(amount|points)?",),
    Role.CUMULATIVE_LOSS: ("(cumulative|cumul|cum|accumulated|reali[sz]ed)(index)?loss(es)?",),
    Role.FREQUENCY: ("(coupon|cpn|payment|pay|pmt)?freq(uency)?|(coupons|payments)(a|per)year",),
    Role.DAY_COUNT: ("(coupon)?da?yco?u?nt(convention|basis|des|type)?|dcc|accrualbasis",),
    Role.SETTLEMENT: ("settle(ment)?(date|dt)|settle(ment)?|valuedate", "settle(ment)?(days|lag)|daystosettle"),
    Role.WORKOUT_DATE: ("(yas)?(workout|wkout)(date|dt)?",),
    Role.CALLABLE: ("(is)?callable(flag)?",),
}
# An unused column whose heading has one of these may hold the role, though its wording is unknown.
ROLE_HINTS = {
    Role.TIER: r"seniority|subordinat|\btier\b",
    Role.CURRENCY: r"currenc|\b(ccy|crncy|curr)\d?\b|denom|währung|devise|moneda|通貨|币",
    Role.CLAUSE: r"\bclause\b|restructuring",
    Role.NOTIONAL: r"^(?!.*(%|pct|percent|upfront|equiv|^unw|\b(eq|debt|shares?|weight|risk|gdp)\b)).*"
    r"(notion|no[cz]ional|nominal|nennwert|元本|本金|face\b|\b(notl|ntl)\b|outstanding"
    r"|\b(cur\w*|remaining|residual|open|live|par|position) (amount|amt|size|balance|par|principal|value)\b"
    r"(?<!current value))",
    Role.FACTOR: r"^(?!.*(risk|disc|conv|fx|scal|stress|matur|day|annuity|surviv|beta|decay|quanto|\bdf\b))"
    r".*(fa[ck]t(o|eu)rs?|\bfctr)\b",
    Role.RECOVERY: rf"^(?!.*(risk|01|sens|shift|shock|fixed|lock|date)).*({RECOVERY_WORDS})",
    Role.COUPON: r"^(?!.*(amount|date|freq)).*(coupon|cpn|running)",
    Role.WEIGHT: r"weight(?!ed)|gewicht|\b(wg?h?t|wgt|poids|share|allocation)\b|% of index",
    Role.DEFAULTED: r"default|credit event",
    Role.EPE: r"^(?!.*(basel|eff|alloc|peak|max|negative)).*(\b(epe|ee)\b|expected.*exposure)",
    Role.STATUS: r"stat(us|e)\b|life ?cycle|\b(phase|stage)\b|open\W+closed",
    Role.EFFECTIVE_DATE: r"^(?!.*coupon).*(\b(eff(ective)?|start(s|ing)?|begins?|commence\w*|début)\b|beginn|\w from$)",
    Role.TRADE_DATE: r"^(?!.*(coupon|\blast\b|settle|updat|modif|matur|expir|\bend\b|terminat|\bunw|clos|pric"
    r"|\bas ?of|cob"
    r"|business|position|snapshot|run\b|clear)).*(date|\bdt\b|datum|fecha|\b(open|entered|executed|struck|start|eff))",
    Role.MATURITY: r"^(?!.*(option|coupon|call|yield|underl)).*(matur|expir|terminat|\bend\b|tenor|horizon)",
    Role.UNWIND_DATE: r"^(?!.*(option|coupon|market|price|break)).*"
    r"(\bterm(inat|\b)|\bunw|\bclos(e|ed|ing|eout)\b|\bexit|novat|cancel|\bend(ed)?\b|tear|compress|assign|résili"
    r"|kündig)",
    Role.FREQUENCY: r"\b(freq|frq|periodicity)",
    Role.DAY_COUNT: r"day\W?c(ou)?nt",
    Role.SETTLEMENT: r"^(?!.*(price|px|ccy|currenc|amount|type|first|issue)).*\b(settl|stl\b)",
    Role.WORKOUT_DATE: r"^(?!.*(price|px)).*(work\W?out|\bdate to worst|worst date)",
}
EARLIER = r"\b(prev(ious)?|prior|old|yesterday)\b"
# With one of these, a heading is about another thing than the row's contract: Base currency, Margin status, LEI expiry.
OF_SOMETHING_ELSE = (
    rf"{EARLIER}|\b(report\w*|base|fund(ing)?|home|collateral|margin|csa|confirm\w*|payments?|recon\w*|invoice|kyc|lei"
    r"|approv\w*|limit|account|counterparty|cpty|client|fees?|p&l|pnl|mtm|pv|valuation|rating|rtg|ref ob|obligation"
    r"|bond"
    r"|loan|benchmark|underlying|country|change|chg|delta|vol|id|yield|accru\w*|period|next|year|month|quarter"
    r"|statement"
    r"|liquidity|pricing|data|fv|supervisory|hedge|break|business|trading|trader|capital|[a-z]{2}01)\b"
)
OWN_STATUS = (
    r"((trade|deal|position|contract|book(ing)?|cds|swap|current|life ?cycle) ?)*(stat(us|e)|phase|stage|code"
    r"|open\W+closed)?"
)
UNIT_COLUMN = r"\b(unit[sée]?|uom|scale|multiplier|einheit|quoted in|basis|denomination)\b"
# Whose figures a title, or the heading of a column of units, speaks of. Those under None are not judged by it.
SUBJECTS = {
    None: r"recov|coupon|weight|change|prob|market value|p&l|\bmv\b",
    Role.QUOTE: "spread|quote|premi",
    Role.RATE: r"\brates?\b|yield|swap",
    Role.NOTIONAL: r"notion|nominal|amount|montant",
    Role.SPREAD_SHIFT: r"shift|shock",
}
# What is not valued: a heading under which any entry shows it, and the words that show it in a column of products.
NOT_VALUED = {
    "a tranche": (
        r"\b(attach|detach|att pt|det pt|exhaustion|tranche)",
        r"tranched?|to default|[fn]td|cdo|cso|bespoke|basket",
    ),
    "an option": (
        r"\bstrike\b(?! date)|\bexercise (price|date)|\bopt(ion)? (type|expiry)|^(is )?option$|^put\W*call"
        r"|^call\W*put|^p/c$",
        r"option|swaption|cdso|put|call",
    ),
    "a CDS with a fixed recovery": (
        r"(fixed|digital|locked) (rec(overy)?|rr)\b|recovery.*\b(lock|fixed)|^(is )?digital$",
        r"fixed rec(overy)?|digital|binary|recovery (lock|swap)",
    ),
    "another product than a CDS": (
        "(?!)",
        r"total return|trs|irs|cln|bond|future|fx|repo|loan|cmcds|(interest rate|ir|asset|equity) swap|credit linked",
    ),
}
PRODUCT_COLUMN = (
    r"^(?!.*(strateg|issuer|entity|index)).*(produ[cik]t|instrument|\b(type|class|category|taxonomy|kind|structure)\b)"
)
PLAIN_CDS = r"\b(cds|cdx|itraxx|single.name|credit default)\b|^index$"
NAME_OF_NO_CDS = r"\b(tranche|swaption)\b|\b\d{1,2} ?%? ?- ?\d{1,3} ?(%| \d+y$)|\d.*\b(payer|receiver)\b"
PART_UNWOUND = r"\b(unw(ind|ound)|terminated|novated) (amount|amt|notional)"
PAY_OR_RECEIVE = r"pay\W*(or\W*)?rec|receive\W*(or\W*)?pay"
EXPOSURE_BASES = {"undiscounted": r"\b(un|non|not)[- ]?disc", "discounted": r"\b(disc|pv\b)"}
NOT_A_NAME = (
    r"(grand |sub-? ?|weighted |wtd\.? |index |simple )*(totals?|sum|average|avg|mean|median|moyenne|durchschnitt"
    r"|index)(\W*| spreads?| \(.*\))"
)
LIKE_A_TENOR = r"\b(y|cds ?)\d{1,2}$|\b\d{1,2}[ja]$"
PLAIN_PRICE = r"(last |mid |close |closing )?price|\w+"
ENDS_WITH_A_UNIT = r"(?<!rowe) (price|upfront|points|pts|spread|pct|bps?)$|%|\(.*\)$"  # not T. Rowe Price
REMARKS = "description|comments?|notes?|remarks?|source|probability"
GROUPINGS = r"rating|sector|industry|region|comment|note|source|contributor"
DATE_WORDS = r"date|dt\b|\b(end|start|effective|traded|executed|mat|expir)"
DATES_OF_ANY_TRADE = r"settle|accru|updated|as ?of|pay|coupon"
EXPORT_DETAIL = r"(start|end)( date)?|period(icity)?|frequency|(pricing )?source|code|fields?"
TERMINAL_FIELD, MID_FIELD = r"px \w+|(last|mid|bid|ask) price", r"px (last|mid)|(last|mid) price"

# Words that may stand beside a tenor, or around "spread", and name nobody.
BESIDE_A_TENOR = "par|quoted|conv|conventional|cds|spreads?|sprd|spd|mid|quote|upfront|points|bps?|pct|x"
FILLERS = f"{BESIDE_A_TENOR}|last|px|close|price|prem|premium|composite|credit|market|current|implied|eod|in"
TICKER_SUFFIXES = "corp|curncy|index|cbin|cbil|cbgn|cma[nlqi]|msg1|d14|d03"
NO_QUOTE = r"(?<![a-z])(chg|changes?|var|variation|(cs|dv|ir|pv)01)(?![a-z])|depth|\+/-|±"
ONE_SIDE = r"(?<![a-z])(bid|ask|offer)(?![a-z])"
ROW_NUMBERS = r"unnamed[\W\d]*|\.+\d*|x|index|id|(s\W*)?no\W*|nr|n|row|obs|#"
DAYS_RANGE = r"(open|high|low|ouv(erture)?|plus haut|plus bas|eröffn(ung)?|hoch|tief|apertura|m[aáií][xn]imo)\W*"
OTHER_MARKETS = r"\b(stock|equity|share price|vix|volume|vol|returns?|adj close)\W*$"
NOT_THE_CLOSE = rf"{ONE_SIDE}|\bpx (?!last|mid)|^{DAYS_RANGE}$|{OTHER_MARKETS}"
ZERO_RATES = r"z[eé]ro|\b(spot|zc)\b|yield|continu|compound|nullkupon|cup[oó]n cero|ゼロ|零息"

KINDS = {
    QuoteKind.UPFRONT: r"up-?front|\bpuf\b|(?<!basis )\b(points|pts)\b",
    QuoteKind.SURVIVAL: "surviv|survie|überleb",
    QuoteKind.HAZARD: "hazard|intensity",
    QuoteKind.QUOTED_SPREAD: r"quoted|\bconv",
    QuoteKind.PAR_SPREAD: r"\bpar(\b|spread|cds)",
    QuoteKind.PRICE: r"^(?!.*(spread|sprd|spd)).*(price|\bsettle$|\bpx$"
    r"|\b(prix|cours|preis|kurs|precio|preço|prezzo)\b|価格|价格)",
}
CDS_PRICE = "settle|eod|composite|clean|cds"
ANY_SPREAD = "spread|sprd|spd"
YIELDS = r"\byt[mw]\b|^yield"
SPREAD_OR_YIELD = rf"{ANY_SPREAD}|\boas\b|{YIELDS}"
DEFAULT_PROBABILITY = r"default prob|prob\w* of default|\bpd\b"

THOUSANDS = r"k|thousands?|000'?s?(?: ?omitted)?|milliers|tsd|tausend|miles|milhares|migliaia"
MILLIONS = r"mm?|ml?n|mio|millions?|millionen|millones|milhões|milioni"
SCALES = f"({THOUSANDS}|{MILLIONS}|mil|bn|billions?)"
UNITS = {
    "%": r"%|\b(pct|per ?cent)\b",
    "bp": r"\b(bps?|basis points?)\b",
    "thousands": rf"\b({CURRENCY_WORDS}?({THOUSANDS})|[kt]{CURRENCY_WORDS}|x ?1,?000)\b"
    r"|thous|000'?s\b|000'?s? ?omit|千",
    "millions": rf"\b({CURRENCY_WORDS}?({MILLIONS})|m{CURRENCY_WORDS})\b|million|百万",
    "thousands or millions": r"\bmil\b",
    "another multiple": rf"\b{CURRENCY_WORDS}?(bn|billions?)\b|(?<!百)万|億|亿",
}
MATURITY_UNITS = {
    "months": r"\b(m|mos?|mths?|months?|mois|monate?n?|mes(es)?|mesi)\b|月",
    "days": r"\b(d|days?|jours?|tagen?|d[ií]as|giorni)\b|日数|天",
    "weeks or quarters": r"\b(w|wks?|weeks?|quarters?|semaines|wochen|semanas|settimane|trimestres?)\b",
    "years": r"\b(years?|yrs?|ans|années?|jahren?|años|anos|anni)\b|年",
}
COMPOUNDINGS = {
    "continuous": r"continu|\bcont\b|\bcc\b|stetig",
    "semiannual": r"semi|\bs\.?a\b|halbjähr",
    "annual": r"\bannual(ly)?\b|annuel|jährlich",
}
# What a heading may end with and still be the same wording: a unit, a date's format, or the mark of a footnote.
HEADING_SUFFIXES = (
    r"\(.*\)|\[.*\]|(in )?%|[*†‡¹²³]+|(?<=[a-z]{4})\d$|000'?s? ?omitted|"
    r"\b(yyyy\W?mm\W?dd|(dd\W?mm|mm\W?dd)\W?yyyy)|"
    rf"(?<![a-z])(in |en )?(bps?|basis points|pct|percent|years|yrs|months|thousands|millions|mm|m|{CURRENCY_WORDS})"
)
NOT_APPLICABLE = r"[-\N{EN DASH}\N{EM DASH}]+|n/?a|n\.a\."
NO_DATE = rf"|{NOT_APPLICABLE}|[01]|null|(1899|1900|9999)-.*"  # as systems write it
NO_ENTRY = rf"|{NOT_APPLICABLE}|#n/a.*|null|nan|no?|none|false"  # in a column that only some rows fill
TOTALS = r"(grand |sub-? ?|net )?(totals?|totale|totaux|summe|gesamt)\b.*|合計|小計|合计|总计"

# Bonds. A feature shows in a heading over yes and no, in a column of types, or in the bond's name.
BOND_FEATURES = {
    "callable": r"(?<!non-)(?<!non )(?<!not )(?<!margin )(?<!collateral )\bcall",
    "in default": "^(is |in )?default(ed)?$",
    "floating": r"quoted margin|(?<!free )\bfloat|\bfrn\b|\bvariable\b",
    "perpetual": r"\bperp(etual)?\b",
    "convertible": r"\bconvertible|exchangeable|\bcoco\b",
    "no fixed-coupon bullet": r"\bsink|amorti[sz]ing|\bput(t?able)?\b|\bstep(?!.?in)|\bpik\b|inflation|index.link",
}
BOND_TYPE_COLUMN = r"status|typ(e)?\b|structure|features?\b|product|instrument"
NAME_OF_NO_FIXED_BOND = r"\b(frn|float(er|ing)?|perp)\b"
DIRTY_PRICE = r"dirty|\bfull\b|invoice|gross"
OF_BONDS_ALONE = r"workout|callable|\byt[mw]\b|yield to|\b(z|g|asw)\W?spread|\boas\b|\bbonds?\b"
