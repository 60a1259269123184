"""One small sample of each format."""

from instances import Instance

XUAN = """\
2
2
3 4
1
5
2
1 2
2 3
2
10 2 1 3
7 1 2
"""

XUAN_INSTANCE = Instance.from_lists(
    costs=[3, 4, 5], weights=[10, 7], requests=[[0, 2], [1]], prerequisites=[(0, 1), (1, 2)]
)

# Its last caption is misspelt, as in the published files.
SUKP = """
m=2  n=3  knapsack size=8

The profit of 2 items
10 7
The weight of 3 elements
3 4 5
Relation matix
1 0 1
0 1 0
"""

BACKLOG = """\
id,title,cost,value,requires,with,excludes
SSO,Single sign-on,8,20,LOGIN,,
LOGIN,Sign in café,5,,,,
PAY,=Payments,13,30.5,LOGIN,TAX,CASH
TAX,Tax rules,2.5,,,,
CASH,Pay on delivery,3,10,,,
"""

JIRA = """\
Summary,Issue key,Issue id,Votes,Custom field (Story Points),Custom field (Story point estimate),Inward issue link (Blocks),Inward issue link (Blocks),Outward issue link (Blocks)
"Checkout,
new",WEB-3,103,9,,3.0,WEB-1,OPS-7,
Basket,WEB-2,102,0,2.0,,,,WEB-3
Login,WEB-1,101,1,1.0,,,,
Search,WEB-4,104,4,,,,,
"""
