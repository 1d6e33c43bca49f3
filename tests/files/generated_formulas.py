"""Random formulas over the vouched functions, and the random table that they read.

They keep clear of the places where LibreOffice is known to differ from Excel, such as truth values
in ranges. `test_functions.py` holds those to Excel's documented results.
"""

import math
import random
import re

ROWS = 8
WORDS = ["IPE 200", "ipe 300", "HEA", "M16", "M20", "Øre", "øre", "b", "B", "ab", "a b", "steel"]
# Each <name> is replaced by one of its choices. Braces round a whole formula make it an array.
PIECES = {
    "x": "<cell>|<cell>|<number>|<number>|<blank>|(<cell>-<cell>)|<cell>*<number>|-<cell>",
    "any": "<x>|<x>|<word>|<text>|<error>|<blank>",
    "cell": "A<row>|B<row>|$B$<row>|C<row>",
    "number": "0|1|2|-3|2.5|-2.5|0.125|1.005|-187|212.5|1234.567|0.001|25|-0.5",
    "positive": "A<row>|1|2|0.1|25|7.5|1234.567",
    "unit": "0.05|0.3|0.5|0.975",
    "step": "1|5|25|0.5|0.1|0.05",
    "places": "0|1|2|3|-1|-2",
    "row": "|".join(map(str, range(1, ROWS + 1))),
    "few": "1|2|3",
    "blank": "H1",
    "error": "H2|1/0|NA()",
    "word": 'D<row>|E<row>|"b"|"M20"|"ø"|"steel grade"',
    "text": '<word>|<word>|H3|" two  words "|<word>&A<row>',
    "key": 'A<row>|A<row>+0.3|0.01|999|"b"',
    "range": "A1:A8|B1:B8|C1:C8|F1:F8|A1:C8|B2:B5|F1:G8",
    "column": "A1:A8|B1:B8|C1:C8|F1:F8",
    "numbers": "A1:A8|B1:B8|C1:C8",
    "sign": "=|<>|<|>|<=|>=",
    "truth": "TRUE|FALSE|1|0|<x><sign><x>",
    "exact": "FALSE|0||FALSE()",
    "near": "|,TRUE|,1",
    "test": '"<sign>"&<cell>|"<sign>2"|<cell>|"<>"|"b"|"<>b"',
    "wordtest": '<word>|"I*"|"?"|"*e*"|"<>"&<word>|"M??"|"="&<word>',
    "pair": "<column>,<test>|D1:D8,<wordtest>|E1:E8,<wordtest>",
    "day": "45000+<row>*37|45351|36585",
    "format": "0|0.0|0.00|#,##0|#,##0.00|0.0%|000|#.##|0.0##|0.00E+00|0.0E+0|##0.0E+0|0+000|0+000.00"
    '|0.0;(0.0)|+0.0;-0.0;0|0.0 ""kN""|0.0\\m|[Red]0.0|0.0,|00-00|$0.00',
    "date": "dd/mm/yyyy|d mmm yy|yyyy-mm-dd|dddd d mmmm|hh:mm|h:mm AM/PM|mm:ss|m/d/yy h:mm",
    "length": "m|mm|cm|km|in|ft|yd|mi",
    "force": "N|kN|MN|lbf",
    "stress": "Pa|kPa|MPa|GPa|psi|atm",
    "mass": "g|kg|lbm|ton|ozm",
    "area": "m2|mm2|cm2|in2|ft2|ha",
    "volume": "m3|l|in3|ft3|gal|mm3",
    "heat": "C|F|K",
    "square": "A1:C3|A4:C6|B2:C3|{4,1;2,3}",
    "total": "<row>|9|10<row>|109",
}
# Functions that take the same arguments, and the forms of those arguments.
FORMS = {
    "": "<x>+<x>*<x>|<x>/<x>-<x>|-<cell>^2|<positive>^<unit>|<x>%|<any><sign><any>|<word><sign><word>"
    '|<text>&<cell>|<x>&""|<any>+1|H4*2|<column>|<column>*2|0.1+0.2-0.3|{SUM((<numbers>><x>)*<numbers>)}',
    "ROUND ROUNDUP ROUNDDOWN TRUNC": "<x>,<places>|<x>/7,<places>|<any>,1|<x>,",
    "CEILING FLOOR": "<x>,<step>|-<positive>,-<step>|<positive>,-<step>",
    "CEILING.MATH FLOOR.MATH": "<x>|<x>,<step>|<x>,<step>,0|<x>,<step>,1|<x>,-<step>",
    "CEILING.PRECISE FLOOR.PRECISE ISO.CEILING": "<x>|<x>,<step>|<x>,-<step>",
    "MROUND": "<positive>,<step>|-<positive>,-<step>",
    "MOD QUOTIENT": "<x>,<few>|<x>,-<few>|<x>,0.25|<x>,0",
    "INT EVEN ODD ABS SIGN SQRT LN LOG10 SIN COS TAN ATAN ASINH RADIANS DEGREES": "<x>|<any>",
    "EXP SINH COSH TANH ASIN ACOS ATANH ACOSH ERF ERFC NORMSDIST": "<x>/100|<unit>|<few>",
    "COT SEC CSC ACOT SQRTPI GAMMALN": "<unit>|<few>|7.5",
    "NORMSINV NORM.S.INV": "<unit>|2",
    "NORMINV NORM.INV": "<unit>,<x>,<positive>",
    "NORMDIST NORM.DIST": "<few>,<unit>,<positive>,<truth>",
    "NORM.S.DIST": "<unit>,<truth>",
    "STANDARDIZE": "<x>,<x>,<positive>",
    "FACT": "<row>|0|2.5|-1",
    "COMBIN PERMUT": "<row>+3,<few>",
    "LOGNORM.DIST WEIBULL.DIST": "<few>,<unit>,<few>,<truth>",
    "LOGNORM.INV": "<unit>,<unit>,<few>",
    "GEOMEAN HARMEAN AVEDEV DEVSQ": "A1:A8|A1:A8,<positive>|<numbers>",
    "WEEKNUM": "<day>|<day>,2",
    "NETWORKDAYS": "<day>,<day>",
    "WORKDAY": "<day>,<row>|<day>,-<few>",
    "POWER": "<x>,<few>|<positive>,<unit>|<positive>,-<few>",
    "LOG": "<positive>|<positive>,2",
    "ATAN2": "<cell>,<positive>|<positive>,<x>",
    "PI NA TRUE FALSE ROW COLUMN": "",
    "PMT PV FV": "<unit>/10,<row>,<x>|<unit>/10,<row>,<x>,<x>,1|0,<row>,<x>",
    "YEAR MONTH DAY WEEKDAY": "<day>|<day>+0.7",
    "WEEKDAY": "<day>,<few>",
    "HOUR MINUTE SECOND": "<day>+<unit>|0.123456",
    "EDATE EOMONTH": "<day>,<places>",
    "DAYS": "<day>,<day>",
    "DATE": "2020+<row>,<row>*2,<row>*5|2024,<places>,<places>",
    "TIME": "<row>,<row>*10,<row>",
    "SUM SUMSQ PRODUCT MAX MIN AVERAGE MEDIAN COUNT COUNTA VAR VAR.S VARP VAR.P STDEV STDEV.S STDEVP "
    "STDEV.P": "<range>|<range>,<x>|<x>,<cell>,<number>|D1:D8,<cell>,<cell>|<range>,H1:H2|A:A"
    "|{<numbers>*2}|{IF(A1:A8>A2,<numbers>,1)}",
    "LARGE SMALL": "<range>,<few>|<range>,99",
    "PERCENTILE PERCENTILE.INC": "<range>,<unit>",
    "QUARTILE QUARTILE.INC": "<range>,<few>",
    "RANK RANK.EQ": "B<row>,B1:B8|C<row>,C1:C8,1",
    "SUBTOTAL": "<total>,<range>",
    "AGGREGATE": "<row>,6,G1:H8|14,6,<numbers>,<few>|{15,6,B1:B8/(A1:A8>A3),<few>}",
    "SUMPRODUCT": "<column>,<column>|<range>|(<column>><x>)*<numbers>|--(D1:D8=<word>),<column>"
    "|ABS(<numbers>)|ROUND(<numbers>,0),<column>|--ISNUMBER(<range>)|LEN(D1:D8)|A1:A8,B1:B7"
    "|A1:A3*A1:C1|SUMIF(D1:D8,E1:E8,<numbers>)|--ISNUMBER(SEARCH(<word>,D1:D8))|A3:A4,H3:H4",
    "SUMXMY2 SUMX2MY2 SUMX2PY2": "<numbers>,<numbers>",
    "SLOPE INTERCEPT RSQ CORREL PEARSON": "<column>,A1:A8|B1:B8,C1:C8",
    "FORECAST FORECAST.LINEAR": "<x>,<column>,A1:A8|<x>,OFFSET(B1,<few>,0,2),OFFSET(A1,<few>,0,2)",
    "TREND": "<numbers>,A1:A8,<x>|<numbers>,A1:A8,<x>,FALSE|<numbers>|<numbers>,,<row>|C1:C8,A1:B8,A1:B1",
    "LINEST": "<numbers>|<numbers>,A1:A8|B1:B8,A1:A8,,TRUE|C1:C8,A1:B8,<truth>,TRUE"
    "|{B1:B8,A1:A8^{1,2,3},TRUE,TRUE}",
    "COUNTIF COUNTIFS SUMIF": '<pair>|F1:F8,""|F1:F8,"="',
    "SUMIF AVERAGEIF": "<pair>,<column>|<pair>,B1|A1:A8,<test>,H1:H8",
    "COUNTIFS": "<pair>,<pair>",
    "SUMIFS AVERAGEIFS MAXIFS MINIFS": "<column>,<pair>|<column>,<pair>,<pair>",
    "COUNTBLANK": "<range>|H1:H4",
    "MATCH": "<key>,A1:A8|<key>,A1:A8,1|<key>,A1:A8,TRUE|<key>,A1:A8,<exact>|<cell>,<column>,<exact>"
    '|<word>,D1:D8,<exact>|"M*",D1:D8,0|A<row>,{99,20,8,0.5,0},-1|<cell>,A3:C3,0|1E+99,F1:F8'
    '|TRUE,INDEX(<numbers>><x>,0),0|<error>,A1:A8,0|E<row>&"a",E1:E8',
    "VLOOKUP": "<key>,A1:G8,<few>*2<near>|<key>,A1:G8,<few>+4,<exact>|<word>,D1:G8,<few>,<exact>"
    "|<key>,A:C,<few>,<exact>|B<row>,B1:D8,<few>,0|<word>,CHOOSE({1,2},D1:D8,A1:A8),2,0",
    "HLOOKUP": '<cell>,A2:C8,<few>,<exact>|<positive>,{0,2,30;"a","b","c"},2<near>',
    "LOOKUP": "<key>,A1:A8,<column>|<key>,A1:C8|2,1/(<numbers>><x>),D1:D8|1E+99,F1:F8",
    "XMATCH": "<cell>,<numbers>|<cell>,B1:B8,1|<number>,B1:B8,-1|<word>,D1:D8,0,-1|<positive>,A1:A8,-1,2",
    "XLOOKUP": '<cell>,<numbers>,D1:D8|<cell>,B1:B8,A1:A8,"none",1|<number>,B1:B8,A1:A8,,-1'
    '|<word>,D1:D8,C1:C8,0|{<word>,D1:D8,A1:C8,0}|"M*",D1:D8,A1:A8,0,2|<word>,D1:D8,A1:A8,,,-1',
    "INDEX": "<column>,<row>|A1:G8,<row>,<row>|A2:G2,<row>|{1,2;3,4},<few>,2|<numbers>,<row>+0.7"
    "|A1:C8,MATCH(<key>,A1:A8),<few>|{<numbers>*2,<row>}|<column>,9",
    "SUM": "INDEX(A1:C8,0,<few>)|INDEX(A1:C8,<row>,)|A1:INDEX(<numbers>,<row>)|OFFSET(A1,<few>,<few>,2,2)"
    '|OFFSET(<range>,<few>,0)|OFFSET(B2,,,<few>)|INDIRECT("C<row>:A"&<row>)|INDIRECT("B:B")'
    '|INDIRECT("loads")|IF(<truth>,<range>,<range>)|CHOOSE(<few>,<range>,<range>,<x>)'
    '|OFFSET(INDEX(A1:A8,<row>),0,1,2)|OFFSET(INDIRECT("A"&<row>),0,1)|COUNTIF(D1:D8,{"b","M16"})',
    "OFFSET": "A1,<row>,<few>|C4,-<row>,0|B2,<few>+0.5,0",
    "INDIRECT": '"B"&<row>|"Calc!$A$"&<row>|"\'Calc\'!d"&<row>|ADDRESS(<row>,<few>)|"R<row>C<few>",FALSE'
    '|"nothing"|"Other!A1"',
    "ADDRESS": '<row>,<row>*9|<row>,<few>,<few>|<row>,2,4|<row>,2,1,FALSE|<row>,2,,,"Calc"',
    "ROW COLUMN ROWS COLUMNS ISREF": '<range>|<cell>|OFFSET(B2,<few>,<few>,<few>,2)|INDIRECT("B<row>")',
    "ROWS COLUMNS": "{1,2,3;4,5,6}|A:C",
    "ISFORMULA": "A1|H2|H1",
    "FORMULATEXT": "A1|H2",
    "CELL": '"row",<cell>|"col",<cell>|"address",INDEX(A1:C8,<row>,2)',
    "IF": "<truth>,<any>,<any>|<cell>,<any>,0|<error>,1,2|<truth>,,1|<word>,1,2|<blank>,1,2",
    "IFERROR IFNA": "<any>,<any>|<x>/<x>,0|VLOOKUP(<key>,A1:B8,2,0),<word>|{1/(A1:A8-A2),0}",
    "IFS": "<truth>,<any>,<truth>,<any>",
    "SWITCH": '<few>,1,<any>,2,<any>|<word>,"b",1,"M20",2,3',
    "CHOOSE": "<few>,<any>,<any>|<few>+0.5,<any>,<any>,<any>",
    "AND OR XOR": "<truth>,<truth>|<range>|<truth>,<error>|D1:D8|{<numbers>><x>}",
    "NOT": "<truth>|<x>",
    "ISNUMBER ISTEXT ISNONTEXT ISBLANK ISERROR ISERR ISNA ERROR.TYPE": "<any>",
    "ISLOGICAL": "<word>|1=1|<cell>",
    "ISEVEN ISODD": "<row>|-<row>|<row>+0.5",
    "N T": "<x>|<word>",
    "LET": "_xlpm.a,<x>,_xlpm.a*2|_xlpm.r,<range>,_xlpm.k,<few>,SUM(_xlpm.r)*_xlpm.k"
    "|_xlpm.k,<row>,INDEX(<numbers>,_xlpm.k)",
    "LEN UPPER LOWER PROPER TRIM CLEAN UNICODE": "<word>|<word>&<text>|<cell>",
    "CODE": '"b"|"M20"',
    "LEFT RIGHT": "<text>|<text>,<row>|<cell>,<few>|<text>,0|<text>,-1",
    "MID": "<text>,<row>,<few>",
    "REPT": "<text>,<few>|<text>,0",
    "REPLACE": "<text>,<few>,<few>,<word>",
    "SUBSTITUTE": '<text>,"e",<word>|<text>," ","",<few>',
    "FIND SEARCH": '"e",<text>|"E",<text>,<few>|<word>,<text>',
    "SEARCH": '"e?",<text>|"i*0",<text>',
    "EXACT CONCATENATE HYPERLINK": "<text>,<text>",
    "CONCAT": "<range>|<text>,<cell>",
    "TEXTJOIN": '", ",<truth>,<range>|"",TRUE,D1:E3,<cell>|{"-",TRUE,IF(<numbers>><x>,D1:D8,"")}',
    "CHAR UNICHAR": "64+<row>|47+<row>",
    "UNICHAR": "945+<row>",
    "VALUE": '"1.5"|" 12 "|"1E3"|"5%"|<word>|H4',
    "NUMBERVALUE": '"1.234,5",",","."|"2,5",","|H4|<word>',
    "FIXED": "<cell>|<cell>*100,<places>|<cell>*100,1,TRUE",
    "TEXT": '<cell>,"<format>"|<cell>*100,"<format>"|<positive>,"<format>"|<day>+<unit>,"<date>"'
    '|<word>,"0.0"|<row>+<few>/4,"# ?/?"|<row>+<few>/16,"# ?/16"|<cell>,"General"',
    "CONVERT": "|".join(
        f'<x>,"<{kind}>","<{kind}>"'
        for kind in ("length", "force", "stress", "mass", "area", "volume", "heat")
    ),
    "MMULT": "<square>,<square>|A1:C2,B1:B3",
    "MINVERSE MDETERM TRANSPOSE": "<square>|A1:C2",
    "MUNIT": "<few>",
    "SEQUENCE": "<few>|<few>,<few>,<x>,<step>|<few>,,5",
    "FILTER": "A1:C8,B1:B8>=B<row>,0|D1:D8,A1:A8>A<few>",
    "SORT": "<numbers>|A1:C8,<few>,-1|A1:C3,1,1,TRUE",
    "SORTBY": "A1:A8,<numbers>|A1:C8,<numbers>,-1",
    "UNIQUE": "D1:D8|<numbers>|D1:D8,FALSE,TRUE",
}
# These give arrays, of which the size or one element is compared.
ARRAYS = {"MMULT", "MINVERSE", "TRANSPOSE", "MUNIT", "SEQUENCE", "FILTER", "SORT", "SORTBY"}
ARRAYS |= {"UNIQUE", "LINEST", "TREND"}
_NEWER = re.compile(
    r"\b((LOGNORM|WEIBULL|CEILING|FLOOR|NORM|VAR|STDEV|PERCENTILE|QUARTILE|RANK|FORECAST)\.[A-Z.]+|COT|ACOT|SEC"
    r"|CSC|DAYS|AGGREGATE|M(AX|IN)IFS|X(MATCH|LOOKUP|OR)|ISFORMULA|FORMULATEXT|IFNA|IFS|SWITCH"
    r"|LET|UNICODE|UNICHAR|CONCAT|TEXTJOIN|NUMBERVALUE|MUNIT|SEQUENCE|SORTBY|UNIQUE)\("
)


def table(rng):
    """A rises, B and C are any numbers, D is any words and E words in order. F and G are mixed."""
    rising = sorted(rng.sample(range(1, 200), ROWS))
    in_order = sorted(
        rng.sample(["ab", "b", "hea", "m16", "m20", "pin", "roof", "steel", "tie"], ROWS)
    )

    def number():
        return rng.randint(-40_000, 40_000) / rng.choice([1, 8, 100, 1000]) % 500 - 250

    def mixed():
        return rng.choice([round(number(), 2), rng.randint(0, 3), None, rng.choice(WORDS)])

    rows = [
        [a / 2, round(number(), 3), round(number(), 1), rng.choice(WORDS), e, mixed(), mixed()]
        for a, e in zip(rising, in_order, strict=True)
    ]
    for row, odd in zip(rows, [None, "=1/0", '=""', "12"], strict=False):
        row.append(odd)
    return rows


def _spelt(form, rng):
    return re.sub(r"<([a-z]+)>", lambda m: _spelt(rng.choice(PIECES[m[1]].split("|")), rng), form)


def _call(name, form, rng):
    is_array = form[:1] == "{" and form[-1] == "}" and not re.match(r"\{\d,", form)
    arguments = _spelt(form[1:-1] if is_array else form, rng)
    formula = f"{name}({arguments})" if name else arguments
    if name in ARRAYS:
        formula = rng.choice(["ROWS({0})*100+COLUMNS({0})", *["INDEX({0},{1},{2})"] * 3]).format(
            formula, rng.choice([1, 1, 2, 3, 4, 5]), rng.choice([1, 1, 2])
        )
    formula = _NEWER.sub(r"_xlfn.\g<0>", formula)
    formula = re.sub(r"\b(FILTER|SORT)\(", r"_xlfn._xlws.\g<0>", formula)
    return f"{{{formula}}}" if is_array or name in ARRAYS else formula


def sample(seed, repeats):
    """A table, and for each function and each form of its arguments some formulas, by function."""
    rng = random.Random(seed)
    return table(rng), [
        (name, _call(name, form, rng))
        for names, forms in FORMS.items()
        for name in names.split() or [""]
        for form in forms.split("|")
        for _ in range(repeats)
    ]


def agree(formula, ours, theirs):
    """LibreOffice names some errors differently, and keeps CONVERT's factors to 7 digits."""
    if str(theirs).startswith("#"):
        return str(ours).startswith("#") and (ours == "#N/A") == (theirs == "#N/A")
    if isinstance(ours, float) and isinstance(theirs, float):
        return math.isclose(
            ours, theirs, rel_tol=1e-6 if "CONVERT" in formula else 1e-9, abs_tol=1e-11
        )
    return ours == theirs
