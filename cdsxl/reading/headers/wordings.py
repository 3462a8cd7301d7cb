"""The words that desks and vendors write in headings. Data alone: `headings.py` applies it."""

from enum import StrEnum

from cdsxl.market.conventions import Currency, QuoteKind


class Role(StrEnum):
    """What a column is. The value is its plain heading."""

    NAME = "Name"
    TIER = "Tier"
    CURRENCY = "Currency"
    CLAUSE = "Clause"
    SERIES = "Series"
    VERSION = "Version"
    KEY = "Key"
    COUNTRY = "Country"
    COUNTERPARTY = "Counterparty"
    DATE = "Date"
    MATURITY = "Maturity"
    TENOR = "Tenor"
    QUOTE = "Quote"
    KIND = "Kind of quote"
    SPREAD = "Spread"
    UPFRONT = "Upfront"
    PRICE = "Price"
    LAST = "Last"
    SURVIVAL = "Survival"
    HAZARD = "Hazard"
    RECOVERY = "Recovery"
    COUPON = "Coupon"
    WEIGHT = "Weight"
    DEFAULTED = "Defaulted"
    SIDE = "Side"
    NOTIONAL = "Notional"
    FACTOR = "Factor"
    CONSTITUENTS = "Constituents"
    STATUS = "Status"
    EFFECTIVE_DATE = "Effective date"
    RATE = "Rate"
    ZERO_RATE = "Zero rate"
    BOND_PRICE = "Bond price"
    EPE = "EPE"
    ENE = "ENE"
    GROUP = "Proxy factor"


MATURITY_ROLES = (Role.MATURITY, Role.TENOR)
QUOTE_ROLES = (Role.SPREAD, Role.QUOTE, Role.UPFRONT, Role.SURVIVAL, Role.HAZARD)
ANY_QUOTE_ROLES = (*QUOTE_ROLES, Role.PRICE, Role.LAST)
LABEL_ROLES = (Role.TIER, Role.CURRENCY, Role.CLAUSE, Role.SERIES)  # with its name, these are what a curve is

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
    Role.DEFAULTED: "defaulted isdefaulted indefault defaultdate crediteventdate default",
    Role.SIDE: "side buysell bs buyorsell direction protection protectionside boughtsold position way "
    "buysellprotection payreceive payrec payreceivefixed purchasedsold "
    "sens achatvente richtung kaufverkauf seite compraventa sentido compravenda lado acquistovendita verso "
    "売買 売買区分 买卖 方向 买卖方向",
    Role.NOTIONAL: "notional notionalamount notionalamt nominal nominalamount amount size face facevalue "
    "notionalvalue originalnotional notionalprincipal notionnel montant montantnotionnel nennwert nennbetrag "
    "nominalbetrag nocional importe importenocional valornocional nozionale importo 想定元本 名义本金 名義本金",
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
    "割引係数 ディスカウントファクター 贴现因子 折现因子",
}

# The rest are regular expressions, for text in lower case.
CURRENCY_WORDS = f"({'|'.join(Currency).lower()})"
RECOVERY_WORDS = r"recov[a-z]*|\b(?:rec|recrt|rr|lgd)\b|loss given|recouvr|recuper|回収|回收"
COUPON_WORDS = "coupon|cpn|running"
# A heading with one of these changes the answer, so it is used or refused even if its wording is unknown.
ROLE_HINTS = {
    Role.TIER: r"seniority|subordinat|^(cds|debt) tier|^tier code",
    Role.CURRENCY: r"^(?!.*(report|base|settle|fund|book|local|home|collateral)).*\b(currency|ccy)$",
    Role.CLAUSE: r"\bclause\b|restructuring",
    Role.FACTOR: r"^(?!.*(risk|disc|conv|fx|scal)).*\bfactor$",
    Role.STATUS: r"^(trade|deal|position|contract|lifecycle|booking|cds|swap|current) ?stat(us|e)$|^status code$"
    r"|^(is ?)?(cancell?ed|terminated|active|live)\W*$",
    Role.EFFECTIVE_DATE: r"\beff(ective)?\W*(date|dt|from)\b",
}

# Words that may stand beside a tenor, or around "spread", and name nobody.
BESIDE_A_TENOR = "par|quoted|conv|conventional|cds|spreads?|sprd|spd|mid|quote|upfront|points|bps?|pct|x"
FILLERS = f"{BESIDE_A_TENOR}|last|px|close|price|prem|premium|composite|credit|market|current|implied|eod|in"
TICKER_SUFFIXES = "corp|curncy|index|cbin|cbil|cbgn|cma[nlqi]|msg1|d14|d03"
NO_QUOTE = r"(?<![a-z])(chg|changes?|var|variation|(cs|dv|ir|pv)01)(?![a-z])|depth|\+/-|±"
ONE_SIDE = r"(?<![a-z])(bid|ask|offer)(?![a-z])"
ROW_NUMBERS = r"unnamed[\W\d]*|\.+\d*|x|index|id|(s\W*)?no\W*|nr|n|row|obs|#"
DAYS_RANGE = r"(open|high|low|ouv(erture)?|plus haut|plus bas|eröffn(ung)?|hoch|tief|apertura|m[aáií][xn]imo)\W*"
OTHER_MARKETS = r"\b(stock|equity|share price|vix|volume|vol|returns?|adj close)\W*$"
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
# What a heading may end with and still be the same wording: a unit, or the mark of a footnote.
HEADING_SUFFIXES = (
    r"\(.*\)|\[.*\]|(in )?%|[*†‡¹²³]+|(?<=[a-z]{4})\d$|000'?s? ?omitted|"
    rf"(?<![a-z])(in |en )?(bps?|basis points|pct|percent|years|yrs|months|thousands|millions|mm|m|{CURRENCY_WORDS})"
)
TRADE_DATE = (  # the surest first
    r"((trade|deal|execution|transaction) ?(date|dt|time|timestamp)|date (of trade|traded|de négociation)|traded( on)?"
    r"|handelstag|約定日|取引日|成交日期|交易日期)(\W.*)?",
    r"(booking |booked )?date(\W*\(.*\))?|booked( on)?",
)
NOT_APPLICABLE = r"[-\N{EN DASH}\N{EM DASH}]+|n/?a|n\.a\."
TOTALS = r"(grand |sub-? ?|net )?(totals?|totale|totaux|summe|gesamt)\b.*|合計|小計|合计|总计"
