from django.db import models


class Code(models.Model):
    code = models.CharField(primary_key=True, max_length=10)

    def __str__(self) -> str:
        return self.code


class Fire(models.Model):
    irwin_id = models.CharField(max_length=40, unique=True)
    fire_id = models.CharField(max_length=60, db_index=True)
    name = models.CharField(max_length=255)
    category = models.CharField(max_length=10)
    gacc = models.CharField(max_length=10)
    unit = models.ForeignKey(Code, models.PROTECT, related_name="+")
    center = models.ForeignKey(Code, models.PROTECT, related_name="+")
    cause = models.CharField(max_length=20)
    fuel = models.CharField(max_length=80)
    fire_code = models.CharField(max_length=10)
    report_status = models.CharField(max_length=1)
    discovered_at = models.DateTimeField(null=True)
    contained_at = models.DateTimeField(null=True)
    controlled_at = models.DateTimeField(null=True)
    out_at = models.DateTimeField(null=True)
    modified_at = models.DateTimeField(null=True)
    acres = models.DecimalField(max_digits=12, decimal_places=4, null=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.name
