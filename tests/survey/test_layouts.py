"""The same figures in many layouts. Each gives them, at once or after the stated questions."""
# ruff: noqa: E501

import pytest
from openpyxl import Workbook

from components.survey.table import MAX_TABLES
from tests.survey.test_files import SERIES, post, saved, series


def table(text):
    """Rows are set apart by bars. @1 to @3 are the years, and #1 to #3 their percentages."""
    for k, (year, share) in enumerate(zip(*SERIES, strict=True), 1):
        text = text.replace(f"@{k}", str(year)).replace(f"#{k}", f"{100 * share:.1f}")
    return text.replace("|", "\n")


def merged(text, *ranges):
    book = Workbook()
    for line in table(text).split("\n"):
        book.active.append([cell or None for cell in line.split(",")])
    for cells in ranges:
        book.active.merge_cells(cells)
    return saved(book)


# A table, and the options that the user gives at first.
READ = [
    # Years
    ("Year,Use|@1 [note 12],#1|@2 (provisional),#2|@3 [note 1] [note 2],#3", ""),
    ("Drug;@1 [Anm. 1];@2 1);@3 (revised)|A;#1;#2;#3", ""),
    ('Year,Use|"@1 [note 3, 4]",#1|@2²,#2|@3 [r],#3', ""),
    ("Years,Use|2001-03,#1|2004-06,#2|2007-09,#3", ""),
    ("Drug,2001–03,2004–06,2007–09|A,#1,#2,#3", ""),
    ("Period,Use|July 2001 – June 2002,#1|July 2004 – June 2005,#2|2007 to 2008,#3", ""),
    ("Drug,Year ending March 2002,Year ending Mar 2005,YE Dec 2007|A,#1,#2,#3", ""),
    ("Zeitraum;Anteil|Oktober 2001 bis Mai 2002;#1|Jan-Dez 2004;#2|1.4.2007 - 31.3.2008;#3", ""),
    ("Survey year,Use|Wave 1 (@1),#1|Wave 2 (@2),#2|Wave 3 (@3),#3", ""),
    ("Drug,01/02,04/05,07/08|A,#1,#2,#3|B,1.1,1.2,1.3", "value=A"),
    ("School year,Use|01-02,#1|04-05,#2|07-08,#3", ""),
    ("Use,Year|#1,01|#2,04|#3,07", ""),
    (",'01,'04,'07|A,#1,#2,#3", ""),
    ("FY,Use|FY01,#1|FY04,#2|FY07,#3", ""),
    ("Year,12-13,14-15|@1,1.5,#1|@2,1.6,#2|@3,1.7,#3", "value=14-15"),
    ("Age,@1,@2,@3|12-13,1.1,1.2,1.3|14-15,#1,#2,#3", "value=14-15"),
    ("Year,8,10,12|@1,1,2,#1|@2,1,2,#2|@3,1,2,#3", "value=12"),
    ("Year,Sex,Use|@1,M,5|,F,#1|@2,M,6|,F,#2|@3,M,7|,F,#3", "filter=Sex:F"),
    ("Group,Use|@1|Boys,5|Girls,#1|@2|Boys,6|Girls,#2|@3|Boys,7|Girls,#3", "filter=Group:Girls"),
    ("Year,Sex,Use|@1|,M,5|,F,#1||@2|,M,6|,F,#2||@3|,M,7|,F,#3", "filter=Sex:F"),
    ("Area,Year,Sex,Use|A,@1,M,1|,,F,2|B,@1,M,5|,,F,#1|,@2,F,#2|,@3,F,#3", "filter=Area:B&filter=Sex:F"),
    ("Year,Grade,Use|@1,8,1.1|,12,#1|@2,8,1.2|,12,#2|@3,8,1.3|,12,#3", "filter=Grade:12"),
    ('Year,Use|"@1\n[note 3]",#1|"Apr @2 to\nMar 2005",#2|@3,#3', ""),
    ("Year,Sex,Use|,M,#1|@1,F,1|,All,2|,M,#2|@2,F,1|,All,2|,M,#3|@3,F,1|,All,2", "filter=Sex:M"),
    ("Year,Use|@1,#1|@2,#2|@3,#3||Notes|1,Revised|2,New method|Source,Our year book", ""),
    # Values
    ("geo\\time\t@1 \t@2 \t@3 |AA\t#1 bep\t#2 du\t#3 |BB\t: c\t: \t1.0 u", "value=AA"),
    ("Year;Use|@1;#1[u]|@2;#2 E|@3;#3ab", ""),
    ("Year,Smokers n (%)|@1,29 (#1)|@2,34 (#2)|@3,35 (#3)", ""),
    ('Drug,@1,@2,@3|A,"1,160 (#1%)",68 (#2%),70 (#3%)', ""),
    ("Year,Respondents,Cases|@1,1000,29|@2,2000,68|@3,1000,35", ""),
    ("Jahr;Anzahl Raucher;Befragte|@1;29;1.000|@2;68;2.000|@3;35;1.000", ""),
    ("year,n,N|@1,29,1000|@2,68,2000|@3,35,1000", ""),
    (",@1,@2,@3|Number of users,29,68,35|Sample size,1000,2000,1000", ""),
    ("Year,Users (n),Number of pupils|@1,29,1000|@2,68,2000|@3,35,1000", ""),
    ("Year,Number of smokers,% of respondents|@1,29,#1|@2,68,#2|@3,35,#3", ""),
    # Columns that are not the series
    ('"","year","use"|"1",@1,#1|"2",@2,#2|"3",@3,#3', ""),
    ("Unnamed: 0,year,use|14,@1,#1|3,@2,#2|27,@3,#3", ""),
    ("No.,Year,Use|1,@1,#1|2,@2,#2|3,@3,#3", ""),
    ("Year,Population,Prevalence,Weighted base|@1,48100,#1,990|@2,48900,#2,980|@3,5e4,#3,970", ""),
    ("Rok;Kuřáci;Dotázaní|@1;#1;1500|@2;#2;1620|@3;#3;1580", ""),
    ("Year,Method,Use|@1,Paper,#1|@2,Phone,#2|@3,Web,#3", ""),
    ("Year,Use,low,high|@1,#1,1,5|@2,#2,1,5|@3,#3,1,5", ""),
    ("Year,Use,Region|@1,#1,UK|@2,#2,UK|@3,#3,UK|2010,", ""),
    ("Year," + "label," * 60 + "Use" + "".join(f"|@{k},{'same,' * 60}#{k}" for k in "123"), ""),
    # Headings
    ('"year","boys","girls"|"1",@1,5,#1|"2",@2,6,#2|"3",@3,7,#3', "value=girls"),
    ("boys girls|@1 5.1 #1|@2 6.1 #2|@3 7.1 #3", "value=girls"),
    ("@1\t@2\t@3|boys\t5\t6\t7|girls\t#1\t#2\t#3", "value=girls"),
    ("girls\tboys\tyear|4\t#1\t5\t@1|9\t#2\t6\t@2|7\t#3\t7\t@3", "value=girls"),
    ("year,use|@1,#1,revised|@2,#2|@3,#3", "value=use"),
    (",Boys,,Girls,|Year,n,%,n,%|@1,800,5,790,#1|@2,810,6,805,#2|@3,795,7,820,#3", "value=Girls"),
    ("Year,Boys,Girls|,%,%|@1,5,#1|@2,6,#2|@3,7,#3", "value=Girls"),
    ("Year,Boys,,Girls|,13,15,13,15|@1,1,2,3,#1|@2,1,2,3,#2|@3,1,2,3,#3", "value=Girls 15"),
    (
        "Title|,North,,,,South|,M,,F,,M,,F|Year,%,n,%,n,%,n,%,n|@1,1,900,1,900,1,900,#1,900"
        "|@2,1,900,1,900,1,900,#2,900|@3,1,900,1,900,1,900,#3,900",
        "value=South F %25",
    ),
    ("sex,Boys,Girls|year,,|@1,5,#1|@2,6,#2|@3,7,#3", "value=Girls"),
    ("Drug,@1,,@2,,@3|,%,n,%,n,%,n|A,#1,29,#2,34,#3,35|B,1,10,1,10,1,10", "value=A"),
    ("Drug,@1 n,@1 %,@2 n,@2 %,@3 n,@3 %|A,29,#1,34,#2,35,#3", ""),
    ("id,use_@1,use_@2,use_@3|A,#1,#2,#3|B,1,2,3", "value=A"),
    (",@1,,@2,,@3|,M,F,M,F,M,F|A,1,#1,1,#2,1,#3", "value=A&filter=Section:F"),
    (",,North,,,South,|Drug,@1,@2,@3,@1,@2,@3|A,1,2,3,#1,#2,#3", "filter=Section:South"),
    (",Men,,,,Women|,@1,@2,@3,,@1,@2,@3|A,1,2,3,,#1,#2,#3", "value=A&filter=Section:Women"),
    ("Drug,@1,@2,@3,Change @1-@3|A,#1,#2,#3,0.6", ""),
    (merged("Use|Year,Girls,,Boys|,%,SE,%,SE|@1,#1,1,5,1|@2,#2,1,5,1|@3,#3,1,5,1", "A1:E1", "B2:C2", "D2:E2"), "value=Girls"),
    ("Drug,Year|,@1,@2,@3|A,#1,#2,#3|B,1,1,1", "filter=Drug:A"),
    ("Drug,@1,@2,@3|A,#1,#2,#3|,(0.4),(0.4),(0.4)", ""),
    ("Place,Code,Year,Use|A,ZWE,@1,#1|A,ZWE,@2,#2|A,ZWE,@3,#3|World,,@1,9", "filter=Code:ZWE"),
    # Several tables
    ("Table 1|,@1,@2,@3|A,#1,#2,#3||Table 2: per 1000||,@1,@2,@3|B,29,34,35|Rates per 1000", "value=A"),
    ("Drug,1990,1995|A,1,2|Drug,@1,@2,@3|B,#1,#2,#3", "value=B"),
    ("Table 1|Year,A|1990,1|1995,2|Source: us||Table 2|Year,B|@1,#1|@2,#2|@3,#3", "value=B"),
    ("Men|Year,Use|@1,1|@2,2||Women|Year,Use|@1,#1|@2,#2|@3,#3", "filter=Section:Women"),
    ("Year,A|1990,1|1995,2||Drug,@1,@2,@3|B,#1,#2,#3", "value=B"),
    ("Drug,1990,1995|A,1,2||Year,B|@1,#1|@2,#2|@3,#3", "value=B"),
    ("Year,A,,Year,B|1990,1,,@1,#1|1995,2,,@2,#2|,,,@3,#3", "value=B"),
    ("Drug,1990,1995,,Drug,@1,@2,@3|A,1,2,,B,#1,#2,#3", "value=B"),
    ("Year,Use|@1,#1|@2,#2|Year,Use|@3,#3", ""),
    ("Sample sizes|Year,Adults|@1,900|@2,950||Smokers|Year,Adults|@1,#1|@2,#2|@3,#3", ""),
    ("Use (%),@1,@2,@3|Men,#1,#2,#3||Bases,@1,@2,@3|Men,1990,2005,2010", "value=Men"),
]  # fmt: skip

# A table, the options at first, the option that is asked for, and the answer.
ASKED = [
    ("Year,Low income,High income|@1,5,#1|@2,6,#2|@3,7,#3", "", "value=High income"),
    ("Year,Low,Middle,High|@1,1,2,#1|@2,1,2,#2|@3,1,2,#3", "", "value=High"),
    ("Year,Total,Upper secondary,Lower secondary|@1,2,#1,1|@2,2,#2,1|@3,2,#3,1", "", "value=Upper secondary"),
    ("Year,Cases,Controls|@1,#1,9.5|@2,#2,9|@3,#3,9", "", "value=Cases"),
    ("Year,England,SE England|@1,5,#1|@2,6,#2|@3,7,#3", "", "value=SE England"),
    ("Group,@1,@2,@3|Population,#1,#2,#3|Prisoners,11.5,11.5,11.5", "", "filter=Group:Population"),
    ("Year,Yes,No|@1,29,971|@2,34,966|@3,35,965", "value=Yes", "unit=per1000"),
    ("Year,Total,Low,High|@1,2,1,#1|@2,2,1,#2|@3,2,1,#3", "", "value=High"),
    ("Year,DK,SE|@1,5,#1|@2,6,#2|@3,7,#3", "", "value=SE"),
    ("Year,Prisoners,General population|@1,5,#1|@2,6,#2|@3,7,#3", "", "value=General population"),
    ("Year,Wales,N Ireland|@1,5,#1|@2,6,#2|@3,7,#3", "", "value=N Ireland"),
    ("Year,Area,Use|@1,Lower Saxony,#1|@2,Lower Saxony,#2|@3,Lower Saxony,#3|@1,Saxony,1|@1,Upper Bavaria,2", "", "filter=Area:Lower Saxony"),
    ("Drug,@1,@2,@3|Alcohol,312,298,271|Cocaine,29,34,35", "value=Cocaine", "unit=per1000"),
    ("Year,Alcohol,Cocaine|@1,312,29|@2,298,34|@3,271,35", "value=Cocaine", "unit=per1000"),
    ("Year,Smokers,Sample size|@1,29,1000|@2,68,2000|@3,35,1000", "", "unit=count"),
    ("Year,Smokers,Total|@1,29,1000|@2,17,500|@3,35,1000", "", "unit=count"),
    ("Year,Number of users|@1,29|@2,34|@3,35", "", "unit=per1000"),
    ("Years,Use|2001-03,#1|2004-07,#2|2007-09,#3", "", "dates=years"),
    ("Town,Year,Use|Aby,@1,#1|Bey,@2,#2|Cey,@3,#3", "", "filter=Town:*"),
    ("Land,Jahr,Anteil|A,@1,#1|A,@2,#2|A,@3,#3|B,2010,1|B,2013,2", "", "filter=Land:A"),
    ("Ever|Drug,1990,1995|A,7,8||Past year|Drug,@1,@2,@3|A,#1,#2,#3", "value=A", "table=2"),
    ("Drug,@1,@2|A,#1,#2||Continued|Drug,@3,2010|A,#3,..", "value=A", "table=all"),
    ("Year,Use|@1,5|@2,6||Year,Use|@1,#1|@2,#2|@3,#3", "", "table=2"),
]  # fmt: skip

# A table, its options, and the sample sizes.
SIZES = [
    ("Year,%,Sample size|@1,#1,900|@2,#2,\"1,990\"|@3,#3,2 010", "", [900, 1990, 2010]),
    ("Year,%,n|@1,#1,1990|@2,#2,2000|@3,#3,2010", "", [1990, 2000, 2010]),
    ("Year,%,Weighted base,Unweighted base|@1,#1,1,900|@2,#2,1,800|@3,#3,1,700", "", [900, 800, 700]),
    ("Year,Boys,,Girls|,%,n,%,n|@1,5,500,#1,900|@2,5,500,#2,800|@3,5,500,#3,700", "value=Girls", [900, 800, 700]),
    ("Year,Boys,n,Girls,n|@1,5,500,#1,900|@2,5,500,#2,800|@3,5,500,#3,700", "value=Girls", [900, 800, 700]),
    ("Year,Cannabis,Ecstasy,Base|@1,5,#1,900|@2,5,#2,800|@3,5,#3,700", "value=Ecstasy", [900, 800, 700]),
    ("Year,% (n)|@1,#1 (900)|@2,#2 (800)|@3,#3 (700)", "", [900, 800, 700]),
    (",@1,@2,@3|Men,5,5,5|Women,#1,#2,#3|Bases|Men,500,500,500|Women,900,800,700", "value=Women", [900, 800, 700]),
    (",@1,@2,@3|Smokers,#1,#2,#3|Unweighted base,1990,2005,2010", "", [1990, 2005, 2010]),
    (",@1,@2,@3|Men,5,5,5|Women,#1,#2,#3||Sample sizes|,@1,@2,@3|Men,500,500,500|Women,900,800,700", "value=Women", [900, 800, 700]),
    ("Year,Adults|@1,#1|@2,#2|@3,#3||People asked|What,Year,Adults|Population,@1,48100|Sample,@1,900|Sample,@2,800|Sample,@3,700", "", [900, 800, 700]),
    ("Year,What,Value|@1,Percent,#1|@1,Sample size,900|@2,Percent,#2|@2,Sample size,800|@3,Percent,#3|@3,Sample size,700", "", [900, 800, 700]),
    ("Year,Men,Women|@1,5,#1|@2,5,#2|@3,5,#3|Bases|@1,500,900|@2,500,800|@3,500,700", "value=Women", [900, 800, 700]),
    ("Year,Cases,Respondents|@1,29,1000|@2,68,2000|@3,35,1000", "", [1000, 2000, 1000]),
    ("Year,% (SE)|@1,#1 (0.5)|@2,#2 (0.5)|@3,#3 (0.5)", "", "se"),
    (",@1,@2,@3|A,#1 (0.5),#2 (0.5),#3 (0.5)|Standard errors are in brackets.", "", "se"),
    ("Year,Use,SE|@1,#1,(0.5)|@2,#2,(0.5)|@3,#3,(0.5)", "", "se"),
    (",@1,@2,@3|Men,5,5,5|SE,1,1,1|Women,#1,#2,#3|SE,.5,.5,.5", "value=Women", "se"),
    ("Drug,@1,SE,@2,SE,@3,SE|A,#1,.5,#2,.5,#3,.5|B,1,1,1,1,1,1", "value=A", "se"),
    ("Year,Use|@1,#1 ± 0.98|@2,#2 ± 0.98|@3,#3 ± 0.98", "", "se"),
    ("Year,Use,Margin of error (90% confidence)|@1,#1,.8224|@2,#2,.8224|@3,#3,.8224", "", "se"),
    ("Year;Use|@1;#1 (1.92–3.88)|@2;#2 [2.42, 4.38]|@3;#3 (95% CI 2.52 to 4.48)", "", "se"),
    ("Year,Use,95% CI|@1,#1,1.92-3.88|@2,#2,2.42-4.38|@3,#3,2.52-4.48", "", "se"),
    ("Year,Use,95% CI,|,,Lower,Upper|@1,#1,1.92,3.88|@2,#2,2.42,4.38|@3,#3,2.52,4.48", "", "se"),
    ("Year,Data_Value,Low_Confidence_Limit,High_Confidence_Limit|@1,#1,1.92,3.88|@2,#2,2.42,4.38|@3,#3,2.52,4.48", "", "se"),
    ("Year,Use|@1,#1|@2,#2|@3,#3", "", None),
    ("Year,%,n|@1,#1,900|@2,#2,|@3,#3,700", "", None),
    ("Year,%,n|@1,#1,580|@2,#2,680|@3,#3,700", "", None),  # n counts the users
    ("Year,Use|@1,#1 (0.5)|@2,#2 (0.5)|@3,#3 (0.5)", "", None),  # an error, or a margin?
    ("Year,Boys,Girls,n|@1,5,#1,900|@2,5,#2,800|@3,5,#3,700", "value=Girls", None),
    ("Year,A,B,SE|@1,#1,5,1|@2,#2,5,1|@3,#3,5,1", "value=A", None),
]  # fmt: skip


def file(content):
    return table(content) if isinstance(content, str) else content


def short(value):
    if isinstance(
        value, bytes
    ):  # a workbook holds the time, and ids must be the same in each worker
        return "workbook"
    return ascii(value)[1:40]


@pytest.mark.parametrize(("content", "query"), READ, ids=short)
def test_a_layout_is_read_without_a_question(client, content, query):
    assert series(client, file(content), query) == SERIES


@pytest.mark.parametrize(("content", "query", "answer"), ASKED, ids=short)
def test_two_plausible_readings_are_asked_about(client, content, query, answer):
    option, value = answer.split("=")
    first = post(client, file(content), query).json
    assert first.get("ask") == option, first
    offered = [
        v for each in first["choices"] if each["option"] == option for v, _ in each["values"]
    ]
    assert value.rpartition(":")[2] in offered
    assert series(client, file(content), f"{query}&{answer}") == SERIES


@pytest.mark.parametrize(("content", "query", "sizes"), SIZES, ids=short)
def test_sample_sizes_are_found_or_follow_from_margins(client, content, query, sizes):
    if sizes == "se":
        sizes = [share * (1 - share) / 0.005**2 for share in SERIES[1]]
    answer = post(client, file(content), query).json
    assert answer.get("prevalence") == SERIES[1], answer
    assert answer["sizes"] == (sizes and pytest.approx(sizes, rel=1e-3))
    assert ("weighted by" in " ".join(answer["notes"])) == bool(sizes)
    heading = post(client, file(content), query, "survey.csv").text.split()[0]
    assert heading == "time,prevalence" + ",sizes" * bool(sizes)


@pytest.mark.parametrize(
    ("content", "unit"),
    [
        ("Year,smoker_pct|@1,0.9|@2,0.7", "percent"),
        ("Year,Unit,Value|@1,PC,0.91|@2,PC,0.72", "percent"),
        ("Year,Proportion|@1,0.9|@2,0.7", "share"),
        ("Year,pct|@1,0.701|@2,0.694", "share"),
        ("Year,pct|@1,0.91|@2,0.72", None),
        ("Year,Heroin|@1,0.2|@2,0.1|@3,0.3", None),
    ],
)
def test_small_values_are_percent_or_shares_or_asked_about(client, content, unit):
    answer = post(client, table(content)).json
    assert (answer.get("unit"), answer.get("ask")) == (unit, None if unit else "unit")


def test_tables_past_the_limit_are_named_as_unread(client):
    content = table("Year,Use|@1,#1|@2,#2|@3,#3||") * (MAX_TABLES + 1)
    answer = post(client, content, "table=1").json
    assert f"from row {5 * MAX_TABLES + 1} on are unread" in " ".join(answer["notes"])
